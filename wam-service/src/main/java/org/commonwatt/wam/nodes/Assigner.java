package org.commonwatt.wam.nodes;

import java.time.Clock;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.commonwatt.wam.registry.Changes;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.restore.internal.RosterStamp;
import org.springframework.stereotype.Service;

/**
 * Chooses the replica that runs each community, since its agents must all be on that one. Only the thread that clears
 * calls this, so a community never moves in mid-clearing unless its node fails.
 */
@Service
public class Assigner {
    private final Nodes nodes;
    private final Changes changes;
    private final Registry registry;
    private final NodeStore store;
    private final Leader leader;
    private final Clock clock;
    private Set<Long> lastAlive = Set.of();

    Assigner(Nodes nodes, Changes changes, Registry registry, NodeStore store, Leader leader, Clock clock) {
        this.leader = leader;
        this.nodes = nodes;
        this.changes = changes;
        this.registry = registry;
        this.store = store;
        this.clock = clock;
    }

    /**
     * Moves communities off nodes that have gone quiet, and evens the load when a node has come. A community with no
     * live replica keeps an approved one, which may yet answer.
     *
     * @return by community, the node that runs it
     */
    public Map<String, Node> review() {
        Instant now = clock.instant();
        Map<String, List<Node>> replicas = nodes.replicas();
        Map<String, Long> before = nodes.assignments();
        Set<Long> alive = replicas.values().stream()
                .flatMap(List::stream)
                .filter(node -> node.aliveAt(now))
                .map(Node::id)
                .collect(Collectors.toSet());
        boolean newcomer = !lastAlive.containsAll(alive);
        Map<Long, Integer> load = new HashMap<>();
        Map<String, Node> chosen = new TreeMap<>();
        replicas.forEach((community, candidates) -> {
            Comparator<Node> stays = Comparator.comparing(node -> !Objects.equals(before.get(community), node.id()));
            Comparator<Node> lightest = Comparator.comparing(node -> load.getOrDefault(node.id(), 0));
            Comparator<Node> preference = Comparator.<Node, Boolean>comparing(node -> !alive.contains(node.id()))
                    .thenComparing(newcomer ? lightest.thenComparing(stays) : stays.thenComparing(lightest));
            Node node = Collections.min(candidates, preference);
            load.merge(node.id(), 1, Integer::sum);
            chosen.put(community, node);
        });
        Map<String, Node> moved = new TreeMap<>(chosen);
        moved.entrySet()
                .removeIf(entry -> Objects.equals(
                        before.get(entry.getKey()), entry.getValue().id()));
        save(moved);
        lastAlive = alive;
        return chosen;
    }

    /**
     * Hands communities to another replica than the {@code failed} ones.
     *
     * @return the new node of each community that has one
     */
    public Map<String, Node> failOver(Collection<String> communities, Set<Long> failed) {
        Instant now = clock.instant();
        Map<String, List<Node>> replicas = nodes.replicas();
        Map<String, Node> moved = new TreeMap<>();
        for (String community : communities) {
            replicas.getOrDefault(community, List.of()).stream()
                    .filter(node ->
                            !failed.contains(node.id()) && node.lastSeen().isAfter(now.minusSeconds(60)))
                    .max(Comparator.comparing(Node::lastSeen))
                    .ifPresent(node -> moved.put(community, node));
        }
        save(moved);
        return moved;
    }

    /** The version that a node's roster must have to know the assignments made so far. */
    public long registryVersion() {
        return RosterStamp.of(registry.version(), 0).value();
    }

    private void save(Map<String, Node> moved) {
        if (moved.isEmpty()) {
            return;
        }
        changes.apply(null, "assign-nodes", () -> {
            // A leader that wakes from a stall takes its own timeouts for failed nodes.
            leader.require();
            Map<String, Long> ids = new TreeMap<>();
            moved.forEach((community, node) -> ids.put(community, node.id()));
            store.assign(ids);
            return ids;
        });
    }
}
