package org.commonwatt.wam.clearing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.commonwatt.bidding.Bidding;
import org.commonwatt.bidding.Verdict;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.wire.NodeMessages.CommunityCall;
import org.commonwatt.wire.NodeMessages.RoundRequest;

/** One community on one replica in one attempt: the real {@link Bidding}, with the hop to its agents modelled. */
final class SimulatedDesk {
    final Bidding bidding;
    int round;
    long tookMillis;

    private final FaultSchedule schedule;
    private final List<SimulatedHome> homes;
    private final Set<String> waitedFor = new HashSet<>();
    private final Set<String> hiccuped = new HashSet<>();
    private final List<Bid> sent = new ArrayList<>();

    private record Bid(long atMillis, int exchange, String prosumer, double[] sharedKw) {
        Bid at(long millis) {
            return new Bid(millis, exchange, prosumer, sharedKw);
        }
    }

    SimulatedDesk(FaultSchedule schedule, CommunityCall first) {
        this.schedule = schedule;
        homes = schedule.homesOf(first.call().community());
        bidding = schedule.bidding(first.call().community(), first.members());
    }

    Reply serve(RoundRequest request, Call call) {
        tookMillis = 0;
        if (request.round() > round) {
            round = request.round();
            bidding.open(
                    round,
                    call,
                    id -> homes.stream()
                            .noneMatch(home -> home.member.id().equals(id) && home.fault == Mishap.OFFLINE));
            if (bidding.quote().isPresent()) {
                exchange(call, request.bidTimeoutMillis());
            }
        }
        return bidding.reply().orElseThrow();
    }

    private void exchange(Call call, long timeoutMillis) {
        int exchange = bidding.exchange();
        for (Bid bid : arrivals(call, timeoutMillis)) {
            if (bid.atMillis() < timeoutMillis && bidding.quote().isPresent()) {
                tookMillis = bid.atMillis();
                bidding.elapsed((double) tookMillis / timeoutMillis);
                assertThat(bidding.bid(bid.exchange(), bid.prosumer(), bid.sharedKw()))
                        .isNotEqualTo(Verdict.CHANGED);
            }
        }
        for (SimulatedHome home : homes) {
            if (bidding.awaits(home.member.id())) {
                tookMillis = timeoutMillis;
                assertThat(waitedFor.add(home.member.id()))
                        .as("the first full wait for an agent")
                        .isTrue();
            }
        }
        bidding.expire(exchange);
    }

    private List<Bid> arrivals(Call call, long timeoutMillis) {
        double[] prices = bidding.quote().orElseThrow().prices();
        List<Bid> arrivals = new ArrayList<>();
        if (!sent.isEmpty() && schedule.strikes(Mishap.OLD_BID_OVERTAKEN, 0.2)) {
            arrivals.add(sent.get(schedule.random.nextInt(sent.size())).at(schedule.random.nextInt(50)));
        }
        for (SimulatedHome home : homes) {
            String id = home.member.id();
            if (home.fault != null && home.does(home.fault, round)) {
                schedule.happened.add(home.fault);
            }
            if (!bidding.awaits(id) || home.does(Mishap.SILENT, round) || home.fault == Mishap.OFFLINE) {
                continue;
            }
            // The agent sends a lost bid again.
            long millis = schedule.random.nextInt(50)
                    + (schedule.strikes(Mishap.BID_LOST, 0.05) ? 150L : 0)
                    + (schedule.strikes(Mishap.BID_LATE, 0.05) ? 100 : 0);
            if (home.does(Mishap.SLOW, round)
                    || (!hiccuped.contains(id) && schedule.strikes(Mishap.AGENT_HICCUP, 0.01))) {
                hiccuped.add(id);
                millis = timeoutMillis - 1;
            }
            Bid bid = new Bid(millis, bidding.exchange(), id, home.bid(prices, call.elasticity(), round));
            arrivals.add(bid);
            sent.add(bid);
            if (schedule.strikes(Mishap.BID_REPEATED, 0.1)) {
                arrivals.add(bid.at(millis + schedule.random.nextInt(20)));
            }
        }
        arrivals.sort(Comparator.comparingLong(Bid::atMillis));
        return arrivals;
    }
}
