package org.commonwatt.wam.settlement;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.wam.internal.PeriodicWorker;
import org.commonwatt.wam.registry.Registry;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/**
 * Books each cleared interval, oldest first, a moment after its outcome is committed. It goes by what is stored, so
 * after a crash any replica books what is missing.
 *
 * <p>A clearing that cannot be billed is reported and left unsettled, and the later ones are still booked. Each replica
 * tries it again after every start, and after every change to the registry, which may have brought a missing price.
 */
@Component
class Settler implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(Settler.class);

    private final IntervalStore intervals;
    private final AwardBooking booking;
    private final Registry registry;
    private final Counter refusals;
    private final Set<Long> refused = new HashSet<>();
    private final PeriodicWorker worker =
            new PeriodicWorker("settlement", LOG, "Settlement is held up, and will be tried again", this::catchUp);

    /** Every cleared interval up to this clearing is booked, or was refused under {@code seenVersion}. */
    private long doneUpTo;

    private long seenVersion;

    Settler(IntervalStore intervals, AwardBooking booking, Registry registry, MeterRegistry meters) {
        this.intervals = intervals;
        this.booking = booking;
        this.registry = registry;
        this.refusals = Counter.builder("commonwatt.settlement.refused")
                .description("Cleared intervals that were not booked, because they do not add up or lack a price")
                .register(meters);
    }

    private void catchUp() {
        long version = registry.version();
        if (version != seenVersion && !refused.isEmpty()) {
            doneUpTo = Math.min(doneUpTo, Collections.min(refused) - 1);
        }
        seenVersion = version;
        long last = intervals.lastFinishedClearing();
        for (IntervalStore.Clearing clearing : intervals.unsettled(doneUpTo, last)) {
            if (!isRunning()) {
                return;
            }
            settle(clearing, version);
            doneUpTo = clearing.id();
        }
        doneUpTo = last;
    }

    private void settle(IntervalStore.Clearing clearing, long version) {
        try {
            booking.book(clearing, version);
            refused.remove(clearing.id());
        } catch (NoBillException e) {
            booking.refuse(clearing, String.valueOf(e.getMessage()), version);
            if (refused.add(clearing.id())) {
                LOG.error(
                        "Clearing {}, of the interval from {}, is left unsettled: {}",
                        clearing.id(),
                        clearing.interval().start(),
                        e.getMessage());
                refusals.increment();
            }
        }
    }

    @Override
    public void start() {
        worker.start(Duration.ofMillis(500));
    }

    @Override
    public void stop() {
        worker.stop(Duration.ofSeconds(3));
    }

    @Override
    public boolean isRunning() {
        return worker.isRunning();
    }
}
