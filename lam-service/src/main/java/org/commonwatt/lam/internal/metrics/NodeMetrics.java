package org.commonwatt.lam.internal.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.List;
import org.commonwatt.lam.internal.community.CommunitySessions;
import org.commonwatt.lam.internal.uplink.WamLink;
import org.commonwatt.market.BadInputException;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.NodeMessages;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** A node's metrics, and the key that reads them. It is a separate key, so a scraper cannot pose as the node. */
@Component
public final class NodeMetrics {
    private final MeterRegistry meters;
    private final Timer rounds;
    private final @Nullable String keyHash;

    NodeMetrics(
            MeterRegistry meters,
            CommunitySessions sessions,
            WamLink wam,
            @Value("${commonwatt.metrics-key:}") String key) {
        if (!key.matches("(\\p{Graph}{32,})?")) {
            throw new BadInputException(
                    "commonwatt.metrics-key", "must be 32 or more random characters, with no space");
        }
        this.meters = meters;
        keyHash = key.isEmpty() ? null : Keys.hash(key);
        rounds = Timer.builder("commonwatt.node.round")
                .description("Time from the WAM's call to the last community's reply")
                .register(meters);
        Gauge.builder(
                        "commonwatt.node.agents.connected",
                        () -> sessions.connected().values().stream()
                                .mapToLong(Integer::longValue)
                                .sum())
                .description("Members with an agent connected here")
                .register(meters);
        Gauge.builder("commonwatt.node.wam.reachable", () -> wam.isReachable() ? 1 : 0)
                .description("1 if the last heartbeat was answered")
                .register(meters);
        count(List.of());
    }

    public boolean isReadBy(String key) {
        return keyHash != null && keyHash.equals(Keys.hash(key));
    }

    public void answered(NodeMessages.RoundResponse response, long startNanos) {
        rounds.record(Duration.ofNanos(System.nanoTime() - startNanos));
        count(response.replies());
    }

    /** Touches every series, so that each exists before its first rise. */
    private void count(List<Reply> replies) {
        meters.counter("commonwatt.node.exchanges")
                .increment(replies.stream().mapToInt(Reply::exchanges).sum());
        for (Exclusion.Reason reason : Exclusion.Reason.values()) {
            meters.counter("commonwatt.node.exclusions", "reason", reason.toString())
                    .increment((double) replies.stream()
                            .flatMap(reply -> reply.exclusions().stream())
                            .filter(exclusion -> exclusion.reason() == reason)
                            .count());
        }
    }
}
