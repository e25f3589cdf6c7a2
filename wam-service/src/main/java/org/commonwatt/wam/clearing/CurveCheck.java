package org.commonwatt.wam.clearing;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.commonwatt.billing.internal.RetailPrices;
import org.commonwatt.market.Member;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.LocalMarket;
import org.commonwatt.mechanism.Quote;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Samples;
import org.commonwatt.wam.nodes.Node;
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

    /** The highest price that is ever quoted. */
    private static final double PRICE_CAP = 1e7;

    private final Attempt attempt;
    private final NodeRequests requests;
    private final Map<String, Integer> restarts = new HashMap<>();

    CurveCheck(Attempt attempt, NodeRequests requests) {
        this.requests = requests;
        this.attempt = attempt;
    }

    /** Returns the reply, or a replacement that leaves its community out. Call it once a round. */
    Reply screen(Node node, Call call, Reply reply) {
        if (attempt.input().settings().algorithm() != Algorithm.FAST || reply.leavesOutCommunity()) {
            return reply;
        }
        String flaw = flaw(node, call, reply);
        return flaw == null ? reply : Reply.leftOut(call, Exclusion.Reason.UNSETTLED, flaw);
    }

    private @Nullable String flaw(Node node, Call call, Reply reply) {
        Quote due = LocalMarket.of(attempt.input().settings(), requests.utility(node))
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
        if (defiesTariffs(node, call, samples)) {
            return "it would trade at prices at which every member's retailer offers a better one";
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

    /**
     * Whether it imports above all its members' buy prices, or exports below all their sell prices. No sum of bounded
     * bids does. A node that bounds none may pass on an honest fixed bid, so it is held to this only where the market
     * could end as infeasible: at the price cap, or by an amount that would push the base price toward it.
     */
    private boolean defiesTariffs(Node node, Call call, Samples samples) {
        double lowest = PRICE_CAP;
        double highest = -PRICE_CAP;
        RetailPrices retail = attempt.input().retail();
        for (Member member : attempt.membersOf(call.community())) {
            Tariff tariff = requests.tariff(node, member);
            if (tariff != null) {
                lowest = Math.min(lowest, tariff.sellPrice());
                highest = Math.max(highest, tariff.buyPrice());
            } else if (retail == null || !retail.unpriced().contains(member.id())) {
                return false;
            }
        }
        for (int k = 0; k < samples.prices().length; k++) {
            double price = samples.prices()[k];
            double exportKw = samples.exportsKw()[k];
            boolean counts = node.knowsTerms()
                    || Math.abs(price) >= PRICE_CAP
                    || call.elasticity() * Math.abs(exportKw) > PRICE_CAP / 100;
            if (counts && ((exportKw > 0 && price <= lowest) || (exportKw < 0 && price >= highest))) {
                return true;
            }
        }
        return false;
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
