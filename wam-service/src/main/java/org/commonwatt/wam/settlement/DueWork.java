package org.commonwatt.wam.settlement;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.history.Period;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;

/** Marks what the {@link MeterSettler} has to look at. Each method runs in a transaction that holds the ledger's lock. */
@Component
class DueWork {
    private final DueStore store;
    private final RuleStore rules;
    private final IntervalStore intervals;
    private final OpenStore open;
    private final ReadingStore readings;
    private final Duration quiet;

    DueWork(
            DueStore store,
            RuleStore rules,
            IntervalStore intervals,
            OpenStore open,
            ReadingStore readings,
            @Value("${commonwatt.settlement-quiet:5s}") Duration quiet) {
        this.store = store;
        this.rules = rules;
        this.intervals = intervals;
        this.open = open;
        this.readings = readings;
        this.quiet = quiet;
    }

    /** Time that is billed on awards alone gets no mark, which would make its statements provisional. */
    void readingsChanged(Interval starts) {
        Period period = new Period(starts.start(), starts.end());
        if (rules.usesMeters()
                && Stream.concat(rules.basesDuring(period).stream(), intervals.bases(period).stream())
                        .anyMatch(basis -> basis != Basis.AWARDED)) {
            store.mark(meteredDays(starts), starts, false, quiet);
        }
    }

    /** What was worked out for these intervals, and is not booked yet, is out of date. */
    void outdated(Interval starts) {
        store.revoke(starts);
        readingsChanged(starts);
    }

    void rulesChanged(Instant from) {
        Interval starts = new Interval(from, BasisRule.MAX_TIME.plusSeconds(1));
        store.revoke(starts);
        if (rules.usesMeters()) {
            store.mark(meteredDays(starts), starts, false, quiet);
        }
    }

    /** The intervals that start in this span no longer wait for missing readings. */
    void force(Interval starts) {
        if (rules.usesMeters()) {
            Set<Long> days = meteredDays(starts);
            intervals
                    .live(new Period(starts.start(), starts.end()))
                    .forEach(clearing ->
                            days.add(DueStore.dayOf(clearing.interval().start())));
            store.mark(days, starts, true, quiet);
        }
    }

    /** Those that a change to the registry, such as a new price or a departure, may have freed. */
    void retryOpen(long registryVersion) {
        open.stale(registryVersion)
                .forEach(starts -> store.mark(List.of(DueStore.dayOf(starts.start())), starts, false, quiet));
    }

    /** The days on which stored readings end, and those that they can reach. It skips what is empty, however long. */
    private Set<Long> meteredDays(Interval starts) {
        Set<Long> days = new TreeSet<>();
        Instant next = readings.firstEndAfter(starts.start());
        while (next != null && next.minus(Duration.ofDays(2)).isBefore(starts.end())) {
            long day = DueStore.dayOf(next);
            days.addAll(List.of(day - 2, day - 1, day, day + 1));
            next = readings.firstEndAfter(DueStore.startOf(day + 1));
        }
        return days;
    }
}
