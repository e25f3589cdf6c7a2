package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a member's meter counted over at most an hour. A direction that is absent stays unknown; it is never zero.
 *
 * @param importKwh taken from the grid, in kWh
 * @param exportKwh fed into the grid, in kWh
 */
public record Reading(
        String prosumer,
        Instant start,
        Instant end,
        @Nullable BigDecimal importKwh,
        @Nullable BigDecimal exportKwh) {
    private static final BigDecimal MAX_KWH = BigDecimal.valueOf(1_000_000_000);
    private static final Instant MAX_TIME = Instant.parse("9000-01-01T00:00:00Z");

    /** What is wrong with this reading on its own, if anything. */
    Optional<String> fault() {
        if (start.isBefore(Instant.EPOCH)
                || end.isAfter(MAX_TIME)
                || !Stream.of(start, end).allMatch(time -> time.equals(time.truncatedTo(ChronoUnit.SECONDS)))) {
            return Optional.of("its times must be whole seconds, between the years 1970 and 9000");
        }
        if (!end.isAfter(start) || Duration.between(start, end).compareTo(Duration.ofHours(1)) > 0) {
            return Optional.of(
                    "it must end after it starts, and last at most 60 minutes, but runs from " + start + " to " + end);
        }
        if (importKwh == null && exportKwh == null) {
            return Optional.of("it has neither importKwh nor exportKwh; leave a missing reading out");
        }
        return Stream.concat(Stream.ofNullable(importKwh), Stream.ofNullable(exportKwh))
                .filter(kwh -> kwh.signum() < 0 || kwh.compareTo(MAX_KWH) > 0 || Math.abs(kwh.scale()) > 400)
                .findFirst()
                .map(kwh -> "energy must be from 0 to " + MAX_KWH + " kWh, not " + kwh);
    }
}
