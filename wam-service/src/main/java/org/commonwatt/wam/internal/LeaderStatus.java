package org.commonwatt.wam.internal;

/** Tells work that only one replica should do whether this is the one. */
public interface LeaderStatus {
    /** Does no I/O, and may be wrong for a moment while the lead passes. */
    boolean leads();
}
