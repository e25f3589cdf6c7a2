package org.commonwatt.web;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** Lets each caller through at a steady rate, with a burst allowance of ten seconds' worth. */
final class RateLimit {
    private static final long BURST_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final int MAX_CALLERS = 200_000;

    private final long stepNanos;

    /** By caller, the time by which its requests so far would have been spread out at the steady rate. */
    private final Map<String, Long> paidUntil = new ConcurrentHashMap<>();

    RateLimit(int perSecond) {
        stepNanos = TimeUnit.SECONDS.toNanos(1) / perSecond;
    }

    boolean knows(String caller) {
        return paidUntil.containsKey(caller);
    }

    boolean isSpent(String caller, long nowNanos) {
        return paidUntil.getOrDefault(caller, nowNanos) - nowNanos >= BURST_NANOS;
    }

    void spend(String caller, long nowNanos) {
        if (paidUntil.size() >= MAX_CALLERS) {
            paidUntil.clear();
        }
        paidUntil.merge(
                caller, nowNanos + stepNanos, (before, fresh) -> before - nowNanos > 0 ? before + stepNanos : fresh);
    }

    void forget(String caller) {
        paidUntil.remove(caller);
    }
}
