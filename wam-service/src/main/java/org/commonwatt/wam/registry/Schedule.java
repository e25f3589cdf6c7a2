package org.commonwatt.wam.registry;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Interval;
import org.jspecify.annotations.Nullable;

/**
 * When the market clears.
 *
 * @param gateClosureSeconds how long before its start an interval's clearing begins; 120 if absent
 * @param deadlineSeconds how long before its start the clearing must have ended; 10 if absent
 * @param rehearsalSeconds for demonstrations: clear the next open interval this often, running ahead of the clock
 */
public record Schedule(
        int intervalMinutes,
        @Nullable Integer gateClosureSeconds,
        @Nullable Integer deadlineSeconds,
        @Nullable Integer rehearsalSeconds) {
    static final Schedule INITIAL = new Schedule(15, null, null, null);

    public Duration gateClosure() {
        return Duration.ofSeconds(Objects.requireNonNullElse(gateClosureSeconds, 120));
    }

    public Duration deadline() {
        return Duration.ofSeconds(Objects.requireNonNullElse(deadlineSeconds, 10));
    }

    /** How long a clearing may take. */
    public Duration window() {
        return gateClosure().minus(deadline());
    }

    /**
     * The interval that holds an instant. Intervals are counted in elapsed time from each local midnight, so a day on
     * which the clocks change has fewer or more of them. One that would cross midnight ends there.
     */
    public Interval intervalAt(Instant instant, ZoneId zone) {
        LocalDate day = instant.atZone(zone).toLocalDate();
        Instant midnight = day.atStartOfDay(zone).toInstant();
        Instant nextMidnight = day.plusDays(1).atStartOfDay(zone).toInstant();
        Duration length = Duration.ofMinutes(intervalMinutes);
        Instant start = midnight.plus(
                length.multipliedBy(Duration.between(midnight, instant).dividedBy(length)));
        Instant end = start.plus(length);
        return new Interval(start, end.isAfter(nextMidnight) && nextMidnight.isAfter(instant) ? nextMidnight : end);
    }

    /** The first interval that starts at or after an instant. */
    public Interval intervalFrom(Instant instant, ZoneId zone) {
        Interval holding = intervalAt(instant, zone);
        return holding.start().equals(instant) ? holding : intervalAt(holding.end(), zone);
    }

    Schedule withDefaults() {
        return new Schedule(
                intervalMinutes,
                (int) gateClosure().toSeconds(),
                (int) deadline().toSeconds(),
                rehearsalSeconds);
    }

    List<Fault> faults() {
        List<Fault> faults = new ArrayList<>();
        if (intervalMinutes < 5 || intervalMinutes > 60) {
            faults.add(new Fault("intervalMinutes", "must be from 5 to 60, not " + intervalMinutes));
        }
        if (deadline().isNegative()) {
            faults.add(new Fault("deadlineSeconds", "must be 0 or more: a clearing ends before its interval starts"));
        }
        if (window().toSeconds() < 1 || gateClosure().toDays() > 1) {
            faults.add(new Fault(
                    "gateClosureSeconds",
                    "must be above deadlineSeconds, " + deadline().toSeconds() + ", and under two days"));
        }
        if (rehearsalSeconds != null && rehearsalSeconds < 1) {
            faults.add(new Fault("rehearsalSeconds", "must be 1 or more; leave it out to follow the clock"));
        }
        return faults;
    }
}
