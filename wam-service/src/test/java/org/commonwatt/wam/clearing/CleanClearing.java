package org.commonwatt.wam.clearing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.bidding.Bidding;
import org.commonwatt.market.Member;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Shares;

/** Those who stayed in an outcome, with no faults. Each bids from the start the curve that it ended with. */
final class CleanClearing implements Communities {
    private final FaultSchedule schedule;
    private final Outcome outcome;
    private final Map<String, Bidding> biddings = new HashMap<>();

    CleanClearing(FaultSchedule schedule, Outcome outcome) {
        this.schedule = schedule;
        this.outcome = outcome;
    }

    @Override
    public List<Reply> round(int number, List<Call> calls) {
        return calls.stream().map(call -> reply(number, call)).toList();
    }

    @Override
    public Optional<List<Shares>> shares(int number, List<Reply> replies) {
        return Optional.of(replies.stream()
                .map(reply -> bidding(reply.community()).shares(number).orElseThrow())
                .toList());
    }

    private Reply reply(int number, Call call) {
        Bidding bidding = bidding(call.community());
        bidding.open(number, call, id -> true);
        for (SimulatedHome home : schedule.homesOf(call.community())) {
            String id = home.member.id();
            if (bidding.awaits(id)) {
                double[] prices = bidding.quote().orElseThrow().prices();
                boolean standing = outcome.exclusions().stream().anyMatch(out -> id.equals(out.prosumer()));
                bidding.bid(
                        number,
                        id,
                        standing
                                ? home.standingBid(prices, call.elasticity())
                                : home.bid(prices, call.elasticity(), outcome.rounds()));
            }
        }
        return bidding.reply().orElseThrow();
    }

    private Bidding bidding(String community) {
        return biddings.computeIfAbsent(
                community,
                id -> schedule.bidding(
                        id,
                        schedule.homesOf(id).stream()
                                .map(home -> home.member)
                                .filter(member ->
                                        outcome.exclusions().stream().noneMatch(out -> removes(out, id, member)))
                                .toList()));
    }

    private static boolean removes(Exclusion out, String community, Member member) {
        return out.prosumer() == null
                ? out.community().equals(community)
                : member.id().equals(out.prosumer()) && member.standingBid() == null;
    }
}
