package org.commonwatt.wam.history;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;

/** How much time one point of a series covers, on the market's clock. */
enum Step {
    INTERVAL(1, Duration.ofDays(1)),
    HOUR(13, Duration.ofDays(7)),
    DAY(301, Duration.ofDays(92));

    /** The most intervals that one point can hold. */
    final int maxIntervals;

    /** How far back a series goes by default. */
    final Duration defaultSpan;

    Step(int maxIntervals, Duration defaultSpan) {
        this.maxIntervals = maxIntervals;
        this.defaultSpan = defaultSpan;
    }

    static Step named(String per) {
        return Stream.of(values())
                .filter(step -> step.name().toLowerCase(Locale.ROOT).equals(per))
                .findFirst()
                .orElseThrow(() -> new BadInputException("per", "must be interval, hour or day, not '" + per + "'"));
    }

    /** The span in which an interval starts. An hour that the clocks repeat is two spans. */
    Interval holding(Interval interval, ZoneId zone) {
        ZonedDateTime start = interval.start().atZone(zone);
        return switch (this) {
            case INTERVAL -> interval;
            case HOUR -> {
                Instant hour =
                        start.toOffsetDateTime().truncatedTo(ChronoUnit.HOURS).toInstant();
                yield new Interval(hour, hour.plus(Duration.ofHours(1)));
            }
            case DAY ->
                new Interval(
                        start.toLocalDate().atStartOfDay(zone).toInstant(),
                        start.toLocalDate().plusDays(1).atStartOfDay(zone).toInstant());
        };
    }
}
