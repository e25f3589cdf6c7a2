package org.commonwatt.wam.alerts.internal;

/**
 * One thing that can be wrong. It is the same trouble for as long as it lasts, however its details change.
 *
 * @param subject the node's number, the community or the tariff; empty for the whole market
 */
record Trouble(String kind, String subject) {
    static final Trouble NO_CLEARING = new Trouble("no-clearing", "");
    static final Trouble DISK = new Trouble("disk-nearly-full", "");

    static Trouble nodeGone(long node) {
        return new Trouble("node-gone", Long.toString(node));
    }

    static Trouble agentsGone(String community) {
        return new Trouble("agents-gone", community);
    }

    static Trouble pricesOverdue(String tariff) {
        return new Trouble("prices-overdue", tariff);
    }

    static Trouble readingsOverdue(String community) {
        return new Trouble("readings-overdue", community);
    }
}
