package org.commonwatt.agent;

import java.util.concurrent.ThreadLocalRandom;

/** How long to wait before the next try. The jitter keeps a node's agents from all coming back at once. */
final class Backoff {
    private static final long INITIAL_MILLIS = 25;

    /** For about 30 s the delay stays well below a bid timeout, since a failover or restart may be near. */
    private static final long QUICK_MILLIS = 400;

    private static final int QUICK_TRIES = 100;
    private static final long MAX_MILLIS = 5000;

    private int failures;

    long nextMillis() {
        long ceilingMillis =
                failures < QUICK_TRIES ? Math.min(INITIAL_MILLIS << Math.min(failures, 10), QUICK_MILLIS) : MAX_MILLIS;
        failures = Math.min(failures + 1, QUICK_TRIES);
        return ThreadLocalRandom.current().nextLong(ceilingMillis / 2, ceilingMillis + 1);
    }

    /** A standby has answered. It may take over at any moment, so the waits stay short. */
    void stayQuick() {
        failures = Math.min(failures, QUICK_TRIES / 2);
    }

    void reset() {
        failures = 0;
    }
}
