package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.clearing.Timetable;
import org.commonwatt.wam.nodes.Node;
import org.commonwatt.wam.nodes.Nodes;
import org.commonwatt.wam.registry.CommunitySpec;
import org.commonwatt.wam.registry.Enrolment;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.restore.internal.Restore;
import org.commonwatt.wam.restore.internal.Restores;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "History")
class StatusController {
    private final ClearingStore clearings;
    private final Registry registry;
    private final Timetable timetable;
    private final Nodes nodes;
    private final Restores restores;
    private final Clock clock;

    /**
     * The market now.
     *
     * @param next absent while the market is paused
     * @param running the clearing under way, if any
     * @param last the newest that has its outcome
     * @param lastRestore the latest restore of the database, if there has been one
     */
    record MarketStatus(
            Instant serverTime,
            String name,
            String currency,
            ZoneId timeZone,
            int intervalMinutes,
            boolean paused,
            @Nullable NextClearing next,
            @Nullable ClearingSummary running,
            @Nullable ClearingSummary last,
            List<CommunityStatus> communities,
            @Nullable Restore lastRestore) {}

    /**
     * The schedule's next clearing.
     *
     * @param at its gate closure, when it begins
     */
    record NextClearing(Instant intervalStart, Instant intervalEnd, Instant at) {}

    /**
     * Who is on line in one community.
     *
     * @param connected members whose agent is connected to a live node
     * @param nodeAlive whether an approved node has been heard from in the last seconds
     */
    record CommunityStatus(String community, int members, int connected, boolean nodeAlive) {}

    StatusController(
            ClearingStore clearings,
            Registry registry,
            Timetable timetable,
            Nodes nodes,
            Restores restores,
            Clock clock) {
        this.clearings = clearings;
        this.registry = registry;
        this.timetable = timetable;
        this.nodes = nodes;
        this.restores = restores;
        this.clock = clock;
    }

    @Operation(summary = "The last, running and next clearing, and who is on line")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/api/v1/status")
    MarketStatus status() {
        Instant now = clock.instant();
        Rules rules = registry.rules();
        Enrolment enrolment = registry.enrolment();
        Map<String, List<Node>> replicas = nodes.replicas();
        List<CommunityStatus> communities = enrolment.communities().stream()
                .map(CommunitySpec::id)
                .map(id -> {
                    List<Node> alive = replicas.getOrDefault(id, List.of()).stream()
                            .filter(node -> node.aliveAt(now))
                            .toList();
                    int members = enrolment.membersOf(id).size();
                    // An agent that is moving between replicas shows on both for a moment.
                    return new CommunityStatus(
                            id,
                            members,
                            Math.min(
                                    members,
                                    alive.stream()
                                            .mapToInt(node -> node.connected().getOrDefault(id, 0))
                                            .sum()),
                            !alive.isEmpty());
                })
                .toList();
        Map<Boolean, ClearingSummary> byRunning = clearings.latest().stream()
                .collect(Collectors.toMap(one -> one.status() == Status.RUNNING, one -> one, (first, later) -> first));
        return new MarketStatus(
                now,
                rules.profile().name(),
                rules.profile().currency(),
                rules.profile().zone(),
                rules.schedule().intervalMinutes(),
                rules.runningSince() == null,
                timetable
                        .next()
                        .map(due -> new NextClearing(
                                due.interval().start(), due.interval().end(), due.at()))
                        .orElse(null),
                byRunning.get(true),
                byRunning.get(false),
                communities,
                restores.latest().orElse(null));
    }
}
