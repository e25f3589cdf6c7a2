package org.commonwatt.wam.meterfile;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What {@link MeterFile} found in a file. docs/meters.md explains each figure. */
public record MeterSummary(
        int prosumers,
        int readings,
        int missing,
        int repeated,
        @Nullable BigDecimal importKwh,
        @Nullable BigDecimal exportKwh,
        Instant from,
        Instant to,
        int gapCount,
        List<Gap> gaps,
        List<String> notes) {
    /** A period without a whole reading, and the line at which that shows. */
    public record Gap(String prosumer, Instant from, Instant to, long line) {}
}
