package org.commonwatt.agent;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;

/**
 * How an agent joins its market.
 *
 * @param nodes where it first asks; it learns the other replicas from the answers
 * @param marketKey the WAM's public key; if absent, the key of the first outcome whose signature holds
 * @param seenClearing the last outcome that an earlier run took; if absent, it starts with what comes next
 */
public record AgentSettings(
        List<URI> nodes,
        String key,
        @Nullable String marketKey,
        @Nullable Long seenClearing) {
    public AgentSettings {
        nodes = List.copyOf(nodes);
        List<Fault> faults = new ArrayList<>();
        if (nodes.isEmpty()) {
            faults.add(new Fault("nodes", "needs the address of at least one node"));
        }
        nodes.stream()
                .filter(node -> !Replicas.isUsable(node))
                .forEach(node -> faults.add(new Fault("nodes", node + " is not an http or https address")));
        if (!key.matches("\\p{Graph}+")) {
            faults.add(new Fault("key", "is empty, or holds a space or a character that no key has"));
        }
        BadInputException.throwIfAny(faults);
    }

    public AgentSettings(List<URI> nodes, String key) {
        this(nodes, key, null, null);
    }

    /** Without the key, which must never reach a log. */
    @Override
    public String toString() {
        return "AgentSettings" + nodes;
    }
}
