package org.commonwatt.lam.internal.community;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.bidding.Bidding;
import org.commonwatt.bidding.Verdict;
import org.commonwatt.market.Fault;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.RefusedException;

/** Passes the bids of one request to a {@link Bidding}, and turns its verdicts into refusals. */
final class BidIntake {
    private BidIntake() {}

    /** Refuses a poll with a part missing, so that no number is ever guessed. */
    static void checkForm(AgentMessages.Poll poll) {
        List<Fault> faults = new ArrayList<>();
        if (poll.quote() == null && poll.bids() != null) {
            faults.add(new Fault("quote", "is missing; give the id of the quote that the bids answer"));
        }
        if (poll.quote() != null && (poll.bids() == null || poll.bids().isEmpty())) {
            faults.add(new Fault("bids", "is missing or empty, though a quote is named"));
        }
        if (poll.bids() != null) {
            poll.bids().forEach((prosumer, sharedKw) -> {
                if (sharedKw == null) {
                    faults.add(new Fault("bids." + prosumer, "is null; give one number for each price"));
                }
            });
        }
        if (!faults.isEmpty()) {
            throw Refusals.invalidBid(faults);
        }
    }

    /** Each well-formed bid is judged on its own, so a gateway's good bids stand beside a refused one. */
    static void take(Bidding bidding, int exchange, Map<String, double[]> bids) {
        checkCounts(bidding.rungs(exchange), bids);
        Set<Verdict> verdicts = EnumSet.noneOf(Verdict.class);
        List<Fault> faults = new ArrayList<>();
        bids.forEach((prosumer, sharedKw) -> {
            Verdict verdict = bidding.bid(exchange, prosumer, sharedKw);
            verdicts.add(verdict);
            if (verdict != Verdict.ACCEPTED && verdict != Verdict.REPEATED) {
                faults.add(new Fault("bids." + prosumer, cause(bidding, prosumer, verdict)));
            }
        });
        if (verdicts.contains(Verdict.CHANGED)) {
            throw new RefusedException(409, "changed-bid", "A bid cannot be changed. The first one stands.", faults);
        }
        if (verdicts.contains(Verdict.LATE)) {
            throw new RefusedException(409, "late-bid", "The quote's deadline has passed.", faults);
        }
        if (verdicts.contains(Verdict.STALE)) {
            throw new RefusedException(409, "stale-quote", "That quote is not open. Poll for the next one.", faults);
        }
        if (verdicts.contains(Verdict.LEFT_OUT)) {
            throw new RefusedException(
                    422, "left-out", "These prosumers are out of this clearing. The other bids stand.", faults);
        }
    }

    private static void checkCounts(int rungs, Map<String, double[]> bids) {
        List<Fault> faults = new ArrayList<>();
        bids.forEach((prosumer, sharedKw) -> {
            if (rungs > 0 && sharedKw.length != rungs) {
                faults.add(new Fault(
                        "bids." + prosumer,
                        "has " + sharedKw.length + " numbers, but the quote has " + rungs + " prices"));
            }
        });
        if (!faults.isEmpty()) {
            throw Refusals.invalidBid(faults);
        }
    }

    private static String cause(Bidding bidding, String prosumer, Verdict verdict) {
        if (verdict == Verdict.CHANGED) {
            return "differs from its first bid for this quote";
        }
        return bidding.exclusion(prosumer)
                .map(exclusion -> exclusion.reason() + ": " + exclusion.detail())
                .orElse("this quote is not waiting for it");
    }
}
