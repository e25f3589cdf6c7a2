package org.commonwatt.wam.history;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.clearing.Timetable;
import org.commonwatt.wam.history.internal.Pulse;
import org.commonwatt.wam.nodes.Node;
import org.commonwatt.wam.nodes.Nodes;
import org.commonwatt.wam.registry.CommunitySpec;
import org.commonwatt.wam.registry.Enrolment;
import org.commonwatt.wam.registry.Registry;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Reads the market's state for its status and its alerts, so that the two agree. */
@Component
class MarketPulse implements Pulse {
    private final ClearingStore clearings;
    private final Registry registry;
    private final Timetable timetable;
    private final Nodes nodes;

    MarketPulse(ClearingStore clearings, Registry registry, Timetable timetable, Nodes nodes) {
        this.clearings = clearings;
        this.registry = registry;
        this.timetable = timetable;
        this.nodes = nodes;
    }

    @Override
    public List<Presence> communities(Instant now) {
        Enrolment enrolment = registry.enrolment();
        Map<String, List<Node>> replicas = nodes.replicas();
        return enrolment.communities().stream()
                .map(CommunitySpec::id)
                .map(id -> {
                    List<Node> alive = replicas.getOrDefault(id, List.of()).stream()
                            .filter(node -> node.aliveAt(now))
                            .toList();
                    int members = enrolment.membersOf(id).size();
                    int connected = alive.stream()
                            .mapToInt(node -> node.connected().getOrDefault(id, 0))
                            .sum();
                    // An agent that is moving between replicas shows on both for a moment.
                    return new Presence(id, members, Math.min(members, connected), !alive.isEmpty());
                })
                .toList();
    }

    /** The clearing under way at {@code true}, and the newest that has its outcome at {@code false}. */
    Map<Boolean, ClearingSummary> byRunning() {
        return clearings.latest().stream()
                .collect(Collectors.toMap(one -> one.status() == Status.RUNNING, one -> one, (first, later) -> first));
    }

    @Override
    public Clearings clearings() {
        Map<Boolean, ClearingSummary> latest = byRunning();
        return new Clearings(
                beat(latest.get(false)),
                beat(latest.get(true)),
                timetable
                        .next()
                        .map(due -> due.at().plus(registry.rules().schedule().window()))
                        .orElse(null));
    }

    private static @Nullable Beat beat(@Nullable ClearingSummary one) {
        return one == null
                ? null
                : new Beat(one.id(), one.status(), one.intervalStart(), one.deadline(), one.finishedAt());
    }
}
