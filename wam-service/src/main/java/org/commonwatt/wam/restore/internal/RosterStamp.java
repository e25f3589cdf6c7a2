package org.commonwatt.wam.restore.internal;

/**
 * What a node is given as its roster's version. Every release of the node only compares that number and sends it back,
 * so its low bits can carry those of the latest clearing's id. A node thus tells a restored WAM how far the market was.
 */
public record RosterStamp(long value) {
    private static final int CLEARING_BITS = 20;
    private static final long CLEARING_MASK = (1L << CLEARING_BITS) - 1;

    public static RosterStamp of(long registryVersion, long lastClearing) {
        return new RosterStamp((registryVersion << CLEARING_BITS) | (lastClearing & CLEARING_MASK));
    }

    /** 0 from a node that has no roster. */
    public long registryVersion() {
        return value >> CLEARING_BITS;
    }

    /** By how many clearings this stamp is ahead of an id; 0 if it is not. */
    long clearingsAfter(long clearing) {
        long ahead = (value - clearing) & CLEARING_MASK;
        return ahead <= CLEARING_MASK / 2 ? ahead : 0;
    }
}
