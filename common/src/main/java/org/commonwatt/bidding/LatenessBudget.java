package org.commonwatt.bidding;

/**
 * How long each member has kept a {@code fast} clearing waiting, in bid timeouts. Only the time by which a bid trails
 * the first half of its community counts, so a loaded node or a slow network, which delays everyone, blames nobody.
 */
final class LatenessBudget {
    private static final double GRACE_PER_EXCHANGE = 0.25;

    /** More than one exchange can cost, so that a single delay excludes nobody. */
    private static final double BUDGET = 1;

    private final double[] spent;
    private double elapsed;
    private double halfInAt;

    LatenessBudget(int members) {
        spent = new double[members];
    }

    void nextExchange() {
        elapsed = 0;
        halfInAt = 0;
    }

    void elapsed(double bidTimeouts) {
        elapsed = Math.min(bidTimeouts, 1);
    }

    /** Counts a bid that is about to be recorded, and tells whether its member is now over the budget. */
    boolean overspends(int member, Exchange exchange) {
        if (!exchange.isHalfAnswered()) {
            halfInAt = elapsed;
        }
        // At a node's first quote, agents may be cold or on their way from another node.
        if (exchange.number > 1) {
            spent[member] += Math.max(0, elapsed - halfInAt - GRACE_PER_EXCHANGE);
        }
        return spent[member] > BUDGET;
    }
}
