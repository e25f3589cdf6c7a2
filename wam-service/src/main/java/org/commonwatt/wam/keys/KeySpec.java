package org.commonwatt.wam.keys;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Registry;
import org.jspecify.annotations.Nullable;

/**
 * What a key is asked for.
 *
 * @param communities one for an agent's key; one or more for a community operator's or a node's; else none
 * @param prosumers for a household's role, those who get a key each; for a gateway, those who share the one key, or
 *     absent for all members, present and future
 */
public record KeySpec(
        Role role,
        @Nullable String label,
        @Nullable List<String> communities,
        @Nullable List<String> prosumers) {
    List<String> scope() {
        return Objects.requireNonNullElse(communities, List.of());
    }

    /** One spec for each key that this one stands for. */
    Stream<KeySpec> each() {
        return role == Role.PROSUMER && prosumers != null
                ? prosumers.stream().map(prosumer -> new KeySpec(role, label, communities, List.of(prosumer)))
                : Stream.of(this);
    }

    List<Fault> faults(Registry registry) {
        List<Fault> faults = new ArrayList<>();
        if (label != null) {
            Ids.check(label, "label", faults);
        }
        boolean agent = role == Role.PROSUMER || role == Role.GATEWAY;
        boolean marketWide = role == Role.MARKET_OPERATOR || role == Role.VIEWER;
        if (marketWide != scope().isEmpty() || (agent && scope().size() > 1)) {
            faults.add(new Fault(
                    "communities",
                    "a " + role + " key names "
                            + (marketWide
                                    ? "no community"
                                    : agent ? "exactly one community" : "one community or more")));
        }
        scope().stream()
                .filter(community -> !registry.hasCommunity(community))
                .forEach(
                        community -> faults.add(new Fault("communities", "there is no community '" + community + "'")));
        if (prosumers == null ? role == Role.PROSUMER : !agent || prosumers.isEmpty()) {
            faults.add(new Fault(
                    "prosumers", "a " + role + " key names " + (agent ? "one prosumer or more" : "no prosumers")));
        } else if (prosumers != null && scope().size() == 1) {
            Set<String> members = registry.membersOf(scope().get(0)).stream()
                    .map(MemberSpec::id)
                    .collect(Collectors.toCollection(HashSet::new));
            prosumers.stream()
                    .filter(prosumer -> !members.remove(prosumer))
                    .forEach(prosumer -> faults.add(new Fault(
                            "prosumers",
                            "'" + prosumer + "' is not a member of '" + scope().get(0) + "', or is listed twice")));
        }
        return faults;
    }
}
