package org.commonwatt.bidding;

/** What became of one member's bid. */
public enum Verdict {
    ACCEPTED,
    /** The same numbers as it sent before for this quote. Nothing changes. */
    REPEATED,
    /** Other numbers than it sent before for this quote. The first bid stands. */
    CHANGED,
    /** The quote's deadline passed without this bid, so the member is out. */
    LATE,
    /** The quote is not one that this member can answer now. */
    STALE,
    /** The member is out of this clearing, through this bid or from before. */
    LEFT_OUT
}
