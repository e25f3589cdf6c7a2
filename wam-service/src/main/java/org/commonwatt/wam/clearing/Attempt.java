package org.commonwatt.wam.clearing;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.Member;
import org.commonwatt.mechanism.Exclusion;

/**
 * One try at a clearing, with the registry as it stood when the try began. A WAM that dies leaves an attempt without
 * an outcome, and the next leader starts another.
 *
 * @param members by community
 * @param unpriced the members who sit out because their tariffs have no price
 */
record Attempt(
        Clearing clearing,
        Entries.Input input,
        Map<String, List<Member>> members,
        List<Exclusion> unpriced,
        Duration bidTimeout) {
    int number() {
        return input.attempt();
    }

    List<Member> membersOf(String community) {
        return requireNonNull(members.get(community));
    }
}
