package org.commonwatt.wam.clearing;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import java.util.EnumSet;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.commonwatt.audit.Entries;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Residuals;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** What this replica has committed. Every series exists from the start, so that an alert sees its first rise. */
@Component
class ClearingMetrics {
    private final MeterRegistry meters;
    private final Timer time;
    private final DistributionSummary exchanges;
    private volatile @Nullable Residuals residuals;

    ClearingMetrics(MeterRegistry meters, Leadership leadership) {
        this.meters = meters;
        time = Timer.builder("commonwatt.clearing")
                .description("Time of the attempts that cleared")
                .serviceLevelObjectives(LongStream.of(100, 300, 1000, 3000, 10_000, 30_000, 100_000)
                        .mapToObj(Duration::ofMillis)
                        .toArray(Duration[]::new))
                .register(meters);
        exchanges = DistributionSummary.builder("commonwatt.clearing.exchanges")
                .description("Waits for agents, one after another, in the attempts that cleared")
                .register(meters);
        Gauge.builder("commonwatt.leader", () -> leadership.leads() ? 1 : 0)
                .description("1 on the replica that clears")
                .register(meters);
        residual("imbalance", Residuals::imbalanceKw);
        residual("overload", Residuals::overloadKw);
        residual("slack", Residuals::slackKw);
        residual("community-error", Residuals::communityErrorKw);
        EnumSet.complementOf(EnumSet.of(Status.RUNNING)).forEach(this::outcomes);
        EnumSet.allOf(Exclusion.Reason.class).forEach(this::exclusions);
    }

    void stored(Round round) {
        residuals = round.residuals();
    }

    @EventListener
    void count(ClearingEvents.Finished finished) {
        Entries.Result result = finished.result();
        outcomes(result.status()).increment();
        result.exclusions().forEach(exclusion -> exclusions(exclusion.reason()).increment());
        if (result.status() == Status.CLEARED) {
            time.record(Duration.ofNanos(Math.round(result.clearingSeconds() * 1e9)));
            exchanges.record(result.exchanges());
        }
    }

    private Counter outcomes(Status status) {
        return meters.counter("commonwatt.outcomes", "status", status.toString());
    }

    private Counter exclusions(Exclusion.Reason reason) {
        return meters.counter("commonwatt.exclusions", "reason", reason.toString());
    }

    private void residual(String kind, Function<Residuals, Double> valueKw) {
        Gauge.builder(
                        "commonwatt.residual.kw",
                        () -> Optional.ofNullable(residuals).map(valueKw).orElse(Double.NaN))
                .description("Residuals of the latest round")
                .tag("kind", kind)
                .register(meters);
    }
}
