package org.commonwatt.wam.clearing;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.LocalMarket;
import org.commonwatt.mechanism.Quote;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Samples;
import org.jspecify.annotations.Nullable;

/**
 * Leaves out a community whose well-formed {@code fast} replies would keep everyone else from clearing. Its members
 * may be the cause, so the node keeps its other communities.
 */
final class CurveCheck {
    /** Each costs the market a few rounds. An honest community needs one for each round in which it loses members. */
    private static final int MAX_RESTARTS = 20;

    /** What the screen's allowance for rounding can add up to, for one member, over all the prices of a clearing. */
    private static final double ROUNDING_KW = 4e-3;

    private final Attempt attempt;
    private final Map<String, Integer> restarts = new HashMap<>();

    CurveCheck(Attempt attempt) {
        this.attempt = attempt;
    }

    /** Returns the reply, or a replacement that leaves its community out. Call it once a round. */
    Reply screen(Call call, Reply reply) {
        if (attempt.input().settings().algorithm() != Algorithm.FAST || reply.leavesOutCommunity()) {
            return reply;
        }
        String flaw = flaw(call, reply);
        return flaw == null ? reply : Reply.leftOut(call, Exclusion.Reason.UNSETTLED, flaw);
    }

    private @Nullable String flaw(Call call, Reply reply) {
        Quote due = LocalMarket.of(
                        attempt.input().settings(), attempt.input().market().utility())
                .open(call);
        Samples samples = reply.samples();
        int rung = Arrays.binarySearch(samples.prices(), reply.sharingPrice());
        if (reply.sharingPrice() != due.prices()[due.rung()]) {
            return "its node answered at another sharing price than the round called for";
        }
        if (rung < 0 || samples.exportsKw()[rung] != reply.exportKw()) {
            return "its export is not among its samples";
        }
        if (falls(call, samples, samples)) {
            return "its export falls as the price rises";
        }
        if (reply.restarted()) {
            return restarts.merge(call.community(), 1, Integer::sum) > MAX_RESTARTS
                    ? "its curve started anew more than " + MAX_RESTARTS + " times"
                    : null;
        }
        return !reply.exclusions().isEmpty() || falls(call, samples, call.known()) || falls(call, call.known(), samples)
                ? "its samples contradict those of earlier rounds"
                : null;
    }

    /** Whether a point of {@code low} exports more than one of {@code high} at the same price or a higher one. */
    private boolean falls(Call call, Samples low, Samples high) {
        int members = attempt.membersOf(call.community()).size();
        for (int i = 0; i < low.prices().length; i++) {
            double blurKw =
                    1e-12 * (Math.abs(low.exportsKw()[i]) + (1 + Math.abs(low.prices()[i])) / call.elasticity());
            double leastKw = low.exportsKw()[i] - members * (ROUNDING_KW + blurKw);
            for (int k = 0; k < high.prices().length; k++) {
                if (high.prices()[k] >= low.prices()[i] && high.exportsKw()[k] < leastKw) {
                    return true;
                }
            }
        }
        return false;
    }
}
