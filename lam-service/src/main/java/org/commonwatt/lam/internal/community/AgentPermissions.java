package org.commonwatt.lam.internal.community;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.market.Fault;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;

/** The prosumers that each agent key of one community may act for. */
final class AgentPermissions {
    private final Map<String, Set<String>> prosumersByKeyHash = new HashMap<>();

    AgentPermissions(NodeMessages.Roster roster) {
        Set<String> everyone = new LinkedHashSet<>(roster.members());
        for (NodeMessages.AgentKey key : roster.keys()) {
            Set<String> allowed = everyone;
            if (key.prosumers() != null) {
                allowed = new LinkedHashSet<>(key.prosumers());
                allowed.retainAll(everyone);
            }
            prosumersByKeyHash.put(key.hash(), allowed);
        }
    }

    /** The prosumers that a request acts for: those that it names, or else all that its key allows. */
    List<String> prosumers(String keyHash, @Nullable Collection<String> named) {
        Set<String> allowed = prosumersByKeyHash.get(keyHash);
        if (allowed == null) {
            throw Refusals.revoked();
        }
        if (named == null) {
            return List.copyOf(allowed);
        }
        List<Fault> faults = named.stream()
                .filter(prosumer -> !allowed.contains(prosumer))
                .map(prosumer -> new Fault("prosumers." + prosumer, "this key does not act for it"))
                .toList();
        if (!faults.isEmpty()) {
            throw new RefusedException(403, "forbidden", "The request names another's prosumer.", faults);
        }
        return List.copyOf(named);
    }
}
