package org.commonwatt.cli.compare;

/** How far power is shared, and whether by a market or by cooperation. */
public enum Regime {
    SS("self-sufficiency"),
    LS("local sharing"),
    LO("local optimum"),
    WS("wide-area sharing"),
    WO("wide-area optimum");

    private final String title;

    Regime(String title) {
        this.title = title;
    }

    public String title() {
        return title;
    }
}
