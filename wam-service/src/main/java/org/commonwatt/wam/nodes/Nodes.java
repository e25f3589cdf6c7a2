package org.commonwatt.wam.nodes;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.keys.KeyRing;
import org.springframework.stereotype.Service;

/** Reads the nodes whose keys are in force, and which of them runs each community. */
@Service
public class Nodes {
    private final NodeRepository rows;
    private final KeyRing keys;
    private final NodeStore store;

    Nodes(NodeRepository rows, KeyRing keys, NodeStore store) {
        this.rows = rows;
        this.keys = keys;
        this.store = store;
    }

    public List<Node> all() {
        Map<Long, KeyRing.Held> inForce = keys.inForce(Role.NODE).stream()
                .collect(Collectors.toMap(key -> key.holder().key(), key -> key));
        return rows.findAllByOrderById().stream()
                .flatMap(row -> Stream.ofNullable(inForce.get(row.keyId())).map(row::with))
                .toList();
    }

    /** Whether a node with this key is approved. */
    public boolean approves(long key) {
        return store.approves(key);
    }

    /** By community, its approved replicas. */
    public Map<String, List<Node>> replicas() {
        Map<String, List<Node>> replicas = new TreeMap<>();
        all().stream()
                .filter(Node::approved)
                .forEach(node -> node.communities()
                        .forEach(community -> replicas.computeIfAbsent(community, id -> new ArrayList<>())
                                .add(node)));
        return replicas;
    }

    /** By community, the id of the node that runs it. */
    public Map<String, Long> assignments() {
        return store.assignments();
    }
}
