package org.commonwatt.meter.internal;

/** What the parts that settle one block's meaning all need. */
record BlockContext(
        ColumnFinder finder,
        MeterOptions options,
        Titles titles,
        Portal portal,
        RowLabels labels,
        Vocabulary words,
        Wiring wiring) {
    static BlockContext of(ColumnFinder finder, MeterOptions options, Titles titles, Portal portal, Vocabulary words) {
        Wiring wiring = new Wiring();
        return new BlockContext(
                finder, options, titles, portal, new RowLabels(finder, options, titles, words, wiring), words, wiring);
    }
}
