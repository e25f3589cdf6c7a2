package org.commonwatt.wam.registry;

import java.util.List;
import java.util.Map;
import org.commonwatt.market.Community;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;

/**
 * The communities and their members, each in the order of enrolment.
 *
 * @param members has a list for every community
 */
public record Enrolment(List<CommunitySpec> communities, Map<String, List<MemberSpec>> members) {
    public List<MemberSpec> membersOf(String community) {
        return members.getOrDefault(community, List.of());
    }

    /** The market of one interval: with that interval's tariff and limits. */
    public Market market(Rules rules, Interval interval) {
        List<Community> sized = communities.stream()
                .map(community -> community.sized(membersOf(community.id()).size()))
                .toList();
        Tariff utility =
                rules.tariff().at(interval.start(), rules.profile().zone()).orElse(null);
        return rules.limits().applyTo(rules.network().market(utility, sized), interval);
    }
}
