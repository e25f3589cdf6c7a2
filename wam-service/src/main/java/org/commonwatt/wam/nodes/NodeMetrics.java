package org.commonwatt.wam.nodes;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.stereotype.Component;

/** The nodes and agents of the whole market, from the heartbeats that any replica has stored. */
@Component
class NodeMetrics {
    NodeMetrics(MeterRegistry meters, Nodes nodes, Clock clock) {
        Supplier<Stream<Node>> alive =
                () -> nodes.all().stream().filter(node -> node.approved() && node.aliveAt(clock.instant()));
        Gauge.builder("commonwatt.nodes.alive", () -> alive.get().count())
                .description("Approved nodes with a recent heartbeat")
                .register(meters);
        Gauge.builder(
                        "commonwatt.agents.connected",
                        () -> alive.get()
                                .flatMap(node -> node.connected().values().stream())
                                .mapToLong(Integer::longValue)
                                .sum())
                .description("Members with an agent connected to a live node")
                .register(meters);
    }
}
