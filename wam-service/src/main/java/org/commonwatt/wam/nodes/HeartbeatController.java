package org.commonwatt.wam.nodes;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Clock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.audit.SigningKeyCheck;
import org.commonwatt.wam.keys.KeyRing;
import org.commonwatt.wam.registry.Enrolment;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.internal.Memberships;
import org.commonwatt.wam.restore.internal.Restores;
import org.commonwatt.wam.restore.internal.RosterStamp;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.NodeMessages.AgentKey;
import org.commonwatt.wire.NodeMessages.Heartbeat;
import org.commonwatt.wire.NodeMessages.NodeState;
import org.commonwatt.wire.NodeMessages.Roster;
import org.commonwatt.wire.RefusedException;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "Nodes")
class HeartbeatController {
    private static final int MAX_AWAITING_APPROVAL = 50;

    private final Memberships memberships;
    private final NodeRepository rows;
    private final Nodes nodes;
    private final Registry registry;
    private final KeyRing keys;
    private final SigningKey signingKey;
    private final SigningKeyCheck keyCheck;
    private final NodeStore store;
    private final Restores restores;
    private final Clock clock;

    HeartbeatController(
            NodeRepository rows,
            Nodes nodes,
            Registry registry,
            KeyRing keys,
            SigningKey signingKey,
            SigningKeyCheck keyCheck,
            NodeStore store,
            Restores restores,
            Clock clock,
            Memberships memberships) {
        this.memberships = memberships;
        this.keyCheck = keyCheck;
        this.store = store;
        this.rows = rows;
        this.nodes = nodes;
        this.registry = registry;
        this.keys = keys;
        this.signingKey = signingKey;
        this.restores = restores;
        this.clock = clock;
    }

    @Operation(summary = "A node's sign of life. The first one puts its address up for approval")
    @Allowed(value = Role.NODE, operator = false)
    @PutMapping(NodeMessages.HEARTBEAT)
    @Transactional
    NodeState heartbeat(
            @AuthenticationPrincipal Caller caller,
            @RequestBody Heartbeat heartbeat,
            @RequestParam(defaultValue = "1") int protocol) {
        if (!keyCheck.fits()) {
            throw new RefusedException(
                    503, "wrong-signing-key", "This replica does not hold the market's signing key.");
        }
        String url = HttpClients.address(heartbeat.url(), "url");
        NodeRow row = rows.findByKeyIdAndUrl(caller.key(), url).orElseGet(() -> register(caller, url));
        RosterStamp held = new RosterStamp(heartbeat.registryVersion());
        // Read first: a change that lands while the roster is put together then makes the node ask again.
        RosterStamp stamp = restores.exchange(row.id(), row.approved(), held);
        Map<String, Integer> connected = new HashMap<>(heartbeat.connected());
        connected.keySet().retainAll(Set.copyOf(caller.communities()));
        row.heard(clock.instant(), connected, protocol);
        List<Roster> roster = !row.approved()
                ? List.of()
                : held.registryVersion() == stamp.registryVersion() ? null : roster(caller.communities(), protocol);
        return new NodeState(
                row.id(), row.approved(), stamp.value(), signingKey.publicKey(), store.lastAttemptedClearing(), roster);
    }

    private NodeRow register(Caller caller, String url) {
        if (url.length() > 500 || rows.countByKeyIdAndApprovedIsFalse(caller.key()) >= MAX_AWAITING_APPROVAL) {
            throw new RefusedException(
                    409,
                    "address-refused",
                    "The address is over 500 characters, or " + MAX_AWAITING_APPROVAL
                            + " addresses of this key await approval already.");
        }
        return rows.save(new NodeRow(caller.key(), url));
    }

    private List<Roster> roster(List<String> communities, int protocol) {
        Map<String, Memberships.Joining> takeovers =
                protocol < NodeMessages.TERMS_PROTOCOL ? Map.of() : memberships.takeovers();
        Enrolment enrolment = registry.enrolment();
        Map<String, List<Node>> replicas = nodes.replicas();
        Map<String, Long> assignments = nodes.assignments();
        Map<String, List<AgentKey>> agentKeys = keys.inForce(Role.PROSUMER, Role.GATEWAY).stream()
                .collect(Collectors.groupingBy(
                        key -> key.holder().communities().get(0),
                        Collectors.mapping(
                                key -> new AgentKey(key.hash(), key.holder().prosumers()), Collectors.toList())));
        return communities.stream()
                .map(community -> {
                    List<Node> own = replicas.getOrDefault(community, List.of());
                    String active = own.stream()
                            .filter(node -> Objects.equals(assignments.get(community), node.id()))
                            .map(Node::url)
                            .findFirst()
                            .orElse(null);
                    Map<String, Long> heldAfter = enrolment.membersOf(community).stream()
                            .flatMap(member -> Stream.ofNullable(takeovers.get(member.id())))
                            .collect(
                                    Collectors.toMap(Memberships.Joining::prosumer, Memberships.Joining::lastClearing));
                    return new Roster(
                            community,
                            active,
                            own.stream().map(Node::url).distinct().toList(),
                            enrolment.membersOf(community).stream()
                                    .map(MemberSpec::id)
                                    .toList(),
                            agentKeys.getOrDefault(community, List.of()),
                            heldAfter.isEmpty() ? null : heldAfter);
                })
                .toList();
    }
}
