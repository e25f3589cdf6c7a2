package org.commonwatt.grid.internal;

/**
 * Names something that bounds what members may put in or take out.
 *
 * @param element a branch's label, a bus, or for a connection its member
 */
public record LimitName(Kind kind, String element) {
    /** What is bounded. */
    public enum Kind {
        RATING,
        MAX_VOLTAGE,
        MIN_VOLTAGE,
        /** The power flow would have no solution. */
        VOLTAGE_COLLAPSE,
        /** A member's own connection. */
        CONNECTION
    }

    public String text() {
        return switch (kind) {
            case RATING -> "the rating of " + element;
            case MAX_VOLTAGE -> "the upper voltage limit of bus " + element;
            case MIN_VOLTAGE -> "the lower voltage limit of bus " + element;
            case VOLTAGE_COLLAPSE -> "voltage collapse near bus " + element;
            case CONNECTION -> "the connection of " + element;
        };
    }
}
