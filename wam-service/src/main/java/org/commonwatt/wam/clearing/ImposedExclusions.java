package org.commonwatt.wam.clearing;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.market.Member;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.wam.nodes.Node;

/**
 * The exclusions that the WAM makes itself. A node is handed them in a call, as if another replica had made them, and
 * the record has them in that round's reply.
 */
final class ImposedExclusions {
    private final Attempt attempt;
    private final NodeRequests requests;

    /** By community, those that no reply has had yet. */
    private final Map<String, List<Exclusion>> pending;

    /** By community, why all of it is to be left out in the next round. */
    private final Map<String, String> condemned = new HashMap<>();

    private final Set<String> excluded = new HashSet<>();

    ImposedExclusions(Attempt attempt, NodeRequests requests) {
        this.attempt = attempt;
        this.requests = requests;
        pending = attempt.unpriced().stream()
                .collect(Collectors.groupingBy(Exclusion::community, HashMap::new, Collectors.toList()));
    }

    /** The call as its node gets it. */
    Call addTo(Call call) {
        List<Exclusion> all = Stream.concat(
                        call.exclusions().stream(), pending.getOrDefault(call.community(), List.of()).stream())
                .map(Exclusion::onWire)
                .toList();
        return new Call(
                call.community(),
                call.elasticity(),
                call.basePrice(),
                call.known(),
                call.expectedPrice(),
                all,
                call.toleranceKw());
    }

    /** The reply as the mechanism gets it. Call it once a round. */
    Reply addTo(Call call, Reply reply) {
        if (reply.leavesOutCommunity()) {
            return reply;
        }
        String why = condemned.get(call.community());
        if (why != null) {
            return Reply.leftOut(call, Exclusion.Reason.UNSETTLED, why);
        }
        reply.exclusions().forEach(exclusion -> excluded.add(exclusion.prosumer()));
        List<Exclusion> own = pending.remove(call.community());
        if (own == null) {
            return reply;
        }
        own.forEach(exclusion -> excluded.add(exclusion.prosumer()));
        return new Reply(
                reply.community(),
                reply.sharingPrice(),
                reply.exportKw(),
                reply.exchanges(),
                reply.samples(),
                attempt.input().settings().algorithm() == Algorithm.FAST,
                Stream.concat(own.stream(), reply.exclusions().stream()).toList(),
                reply.unsettledKw());
    }

    /**
     * Whether these shares may become awards. One that sells below the member's sell price or buys above its buy price
     * has come through a node that bounds no bids. That member is out from the next round on.
     */
    boolean admits(Node node, double price, Shares shares) {
        Map<String, Member> members =
                attempt.membersOf(shares.community()).stream().collect(Collectors.toMap(Member::id, member -> member));
        // An averaged bid may be as far from its response as the tolerance.
        double slackKw = attempt.input().settings().toleranceKw() + 1e-5;
        boolean sound = true;
        for (int j = 0; j < shares.sharedKw().length; j++) {
            Member member = requireNonNull(members.get(shares.prosumers().get(j)));
            Tariff tariff = requests.tariff(node, member);
            double sharedKw = shares.sharedKw()[j];
            if (tariff != null
                    && (sharedKw > 0
                            ? sharedKw > slackKw && price < tariff.sellPrice()
                            : sharedKw < -slackKw && price > tariff.buyPrice())) {
                sound = false;
                exclude(shares.community(), member, price);
            }
        }
        return sound;
    }

    private void exclude(String community, Member member, double price) {
        if (excluded.contains(member.id())) {
            condemned.put(community, "its node gave a standing bid a trade that the tariff does not allow");
        } else {
            pending.computeIfAbsent(community, id -> new ArrayList<>())
                    .add(new Exclusion(
                            community,
                            member.id(),
                            Exclusion.Reason.OVER_CAP,
                            "its bid at price " + price + " trades at a worse price than its tariff's",
                            member.standingBid() != null));
        }
    }
}
