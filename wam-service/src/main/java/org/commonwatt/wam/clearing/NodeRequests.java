package org.commonwatt.wam.clearing;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.RetailPrices;
import org.commonwatt.market.Market;
import org.commonwatt.market.Member;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.wam.nodes.Node;
import org.commonwatt.wire.CommunityOutcome;
import org.commonwatt.wire.NodeMessages.Announcement;
import org.commonwatt.wire.NodeMessages.CommunityCall;
import org.commonwatt.wire.NodeMessages.RoundRequest;
import org.jspecify.annotations.Nullable;

/** Writes an attempt's requests, with no more in them than each node has said that it knows. */
final class NodeRequests {
    private final Attempt attempt;

    /** What a node that knows no terms takes for everyone's: those that all members have, or else the utility's. */
    private final Terms commonTerms;

    NodeRequests(Attempt attempt) {
        this.attempt = attempt;
        List<Terms> distinct = attempt.members().values().stream()
                .flatMap(List::stream)
                .flatMap(member -> Stream.ofNullable(member.terms()))
                .distinct()
                .limit(2)
                .toList();
        RetailPrices retail = attempt.input().retail();
        commonTerms = distinct.size() == 1 && attempt.unpriced().isEmpty()
                ? distinct.get(0)
                : Charge.terms(
                        attempt.input().market().utility(),
                        retail == null ? List.of() : retail.charges(),
                        retail == null ? null : retail.vat());
    }

    /** The {@code utility} of this node's rounds. */
    @Nullable
    Tariff utility(Node node) {
        return node.knowsTerms() || attempt.input().retail() == null
                ? attempt.input().market().utility()
                : commonTerms.asUtility();
    }

    /** The tariff that a member's bids at this node keep to. */
    @Nullable
    Tariff tariff(Node node, Member member) {
        Terms terms = member.terms();
        return node.knowsTerms() && terms != null ? terms.tariff() : utility(node);
    }

    RoundRequest round(
            Node node, int number, long registryVersion, List<Call> calls, Duration bidTimeout, Duration timeout) {
        return new RoundRequest(
                attempt.clearing().id(),
                attempt.number(),
                number,
                registryVersion,
                attempt.clearing().interval(),
                utility(node),
                attempt.input().settings(),
                bidTimeout.toMillis(),
                timeout.toMillis(),
                calls.stream()
                        .map(call -> new CommunityCall(call, members(node, call.community())))
                        .toList());
    }

    Announcement announcement(Node node, List<String> communities, OutcomeStore.Stored stored) {
        Map<String, List<Exclusion>> exclusions = stored.result().exclusions().stream()
                .map(Exclusion::onWire)
                .collect(Collectors.groupingBy(Exclusion::community));
        Market market = attempt.input().market();
        RetailPrices retail = attempt.input().retail();
        Set<String> own = Set.copyOf(communities);
        boolean awarded = !stored.awards().isEmpty();
        List<CommunityOutcome> parts = new ArrayList<>();
        for (int i = 0; i < market.communities().size(); i++) {
            String community = market.communities().get(i).id();
            if (own.contains(community)) {
                parts.add(new CommunityOutcome(
                        community,
                        node.knowsTerms() ? market.utility() : commonTerms.tariff(),
                        awarded ? stored.awards().get(i) : null,
                        awarded ? stored.tree().proof(i) : List.of(),
                        exclusions.getOrDefault(community, List.of()),
                        retail == null || !node.knowsTerms()
                                ? null
                                : retail.termsOf(
                                        attempt.input().members().get(i).prosumers())));
            }
        }
        return new Announcement(stored.signed(), parts);
    }

    private List<Member> members(Node node, String community) {
        List<Member> members = attempt.membersOf(community);
        return node.knowsTerms() || attempt.input().retail() == null
                ? members
                : members.stream()
                        .map(member -> new Member(member.id(), member.maxShareKw(), member.standingBid()))
                        .toList();
    }
}
