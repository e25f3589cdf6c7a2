package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a meter file holds.
 *
 * @param readings rows with at least one value
 * @param missing rows with a blank or dashed value, which stays unknown
 * @param repeated rows left out because they repeat another exactly
 * @param estimated readings with a value that the file marks as not measured
 * @param importKwh absent if the file tells nothing of this direction
 * @param exportKwh likewise
 * @param sharedImportKwh the part of the import that is reported as shared; absent if the file has none
 * @param sharedExportKwh likewise
 * @param from the start of the first row
 * @param to the end of the last
 * @param gapCount periods in which a member has no row or a missing value
 * @param gaps the first 100 of them
 * @param notes what the sender should know
 * @param warnings what suggests that the file was misread
 * @param understood how the file was read
 */
public record MeterSummary(
        int prosumers,
        int readings,
        int missing,
        int repeated,
        int estimated,
        @Nullable BigDecimal importKwh,
        @Nullable BigDecimal exportKwh,
        @Nullable BigDecimal sharedImportKwh,
        @Nullable BigDecimal sharedExportKwh,
        Instant from,
        Instant to,
        int gapCount,
        List<Gap> gaps,
        List<String> notes,
        List<String> warnings,
        Understood understood) {
    /** A period without a whole reading, and the line at which that shows. */
    public record Gap(String prosumer, Instant from, Instant to, long line) {}
}
