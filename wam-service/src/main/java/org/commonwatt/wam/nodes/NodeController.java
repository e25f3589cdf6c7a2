package org.commonwatt.wam.nodes;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.Changes;
import org.commonwatt.wire.Page;
import org.commonwatt.wire.RefusedException;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/nodes")
@Tag(name = "Nodes")
class NodeController {
    private final NodeRepository rows;
    private final Nodes nodes;
    private final Changes changes;
    private final Clock clock;

    /**
     * A node as an operator sees it.
     *
     * @param running those of its communities that it runs now; it stands by for the rest
     * @param connected how many members have an agent connected to it
     */
    record NodeView(
            long id,
            long key,
            String url,
            boolean approved,
            boolean alive,
            Instant lastSeen,
            List<String> communities,
            List<String> running,
            int connected) {}

    record NodeAddress(long id, long key, String url) {}

    NodeController(NodeRepository rows, Nodes nodes, Changes changes, Clock clock) {
        this.rows = rows;
        this.nodes = nodes;
        this.changes = changes;
        this.clock = clock;
    }

    @Operation(summary = "The nodes of the caller's communities, those that await approval included")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping
    Page<NodeView> listNodes(@AuthenticationPrincipal Caller caller) {
        Map<String, Long> assignments = nodes.assignments();
        return Page.whole(nodes.all().stream()
                .map(node -> {
                    List<String> visible = node.communities().stream()
                            .filter(caller::belongsTo)
                            .toList();
                    return new NodeView(
                            node.id(),
                            node.key().holder().key(),
                            node.url(),
                            node.approved(),
                            node.aliveAt(clock.instant()),
                            node.lastSeen(),
                            visible,
                            visible.stream()
                                    .filter(community -> Objects.equals(assignments.get(community), node.id()))
                                    .toList(),
                            visible.stream()
                                    .mapToInt(community -> node.connected().getOrDefault(community, 0))
                                    .sum());
                })
                .filter(view -> !view.communities().isEmpty())
                .toList());
    }

    @Operation(summary = "Approve a node's address. The WAM calls no other")
    @Allowed
    @PostMapping("/{id}/approve")
    NodeAddress approveNode(@AuthenticationPrincipal Caller caller, @PathVariable long id) {
        return change(caller, "approve-node", id, NodeRow::approve);
    }

    @Operation(summary = "Forget a node. If it is still running, it comes back awaiting approval")
    @Allowed
    @DeleteMapping("/{id}")
    NodeAddress removeNode(@AuthenticationPrincipal Caller caller, @PathVariable long id) {
        return change(caller, "remove-node", id, row -> rows.delete(row));
    }

    private NodeAddress change(Caller caller, String action, long id, Consumer<NodeRow> change) {
        return changes.apply(caller, action, () -> {
            Node node = nodes.all().stream()
                    .filter(candidate -> candidate.id() == id)
                    .findFirst()
                    .orElseThrow(() -> RefusedException.notFound("node " + id));
            change.accept(rows.findById(id).orElseThrow());
            return new NodeAddress(id, node.key().holder().key(), node.url());
        });
    }
}
