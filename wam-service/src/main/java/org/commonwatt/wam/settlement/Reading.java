package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.MeterReading;
import org.jspecify.annotations.Nullable;

/**
 * What a member's meter counted over at most an hour. A direction that is absent stays unknown; it is never zero.
 *
 * @param prosumer the member. In an upload, the id of one of its metering points may stand here
 * @param importKwh taken from the grid, in kWh
 * @param exportKwh fed into the grid, in kWh
 * @param sharedImportKwh the part of the import that the network operator reports as shared, for the basis allocated
 * @param sharedExportKwh likewise for the export
 * @param estimated true if a value was estimated or substituted, not measured. It is billed like any other
 */
public record Reading(
        String prosumer,
        Instant start,
        Instant end,
        @Nullable BigDecimal importKwh,
        @Nullable BigDecimal exportKwh,
        @Nullable BigDecimal sharedImportKwh,
        @Nullable BigDecimal sharedExportKwh,
        @Nullable Boolean estimated) {

    /** A reading that was measured. */
    public Reading(
            String prosumer,
            Instant start,
            Instant end,
            @Nullable BigDecimal importKwh,
            @Nullable BigDecimal exportKwh,
            @Nullable BigDecimal sharedImportKwh,
            @Nullable BigDecimal sharedExportKwh) {
        this(prosumer, start, end, importKwh, exportKwh, sharedImportKwh, sharedExportKwh, null);
    }

    /** A reading that says nothing of what was shared. */
    public Reading(
            String prosumer,
            Instant start,
            Instant end,
            @Nullable BigDecimal importKwh,
            @Nullable BigDecimal exportKwh) {
        this(prosumer, start, end, importKwh, exportKwh, null, null);
    }

    static Reading of(MeterReading reading) {
        return new Reading(
                reading.prosumer(),
                Instant.ofEpochSecond(reading.start()),
                Instant.ofEpochSecond(reading.end()),
                reading.kwh(Channel.IMPORT),
                reading.kwh(Channel.EXPORT),
                reading.kwh(Channel.SHARED_IMPORT),
                reading.kwh(Channel.SHARED_EXPORT),
                reading.estimated() ? true : null);
    }

    /** What is wrong with this reading on its own, if anything. */
    Optional<String> fault() {
        List<BigDecimal> values =
                Channel.ALL.stream().map(this::kwh).filter(Objects::nonNull).toList();
        return MeterReading.timeFault(start, end)
                .or(() -> values.isEmpty()
                        ? Optional.of("it has neither importKwh nor exportKwh; leave a missing reading out")
                        : values.stream()
                                .flatMap(kwh -> MeterReading.energyFault(kwh).stream())
                                .findFirst())
                .or(() -> compact().sharingFault());
    }

    /** Its times and energies must have no {@link #fault}. */
    MeterReading compact() {
        return MeterReading.of(prosumer, start.getEpochSecond(), end.getEpochSecond(), channel -> {
                    BigDecimal kwh = kwh(channel);
                    return kwh == null ? MeterReading.UNKNOWN : MeterReading.toMicroKwh(kwh);
                })
                .withEstimated(Boolean.TRUE.equals(estimated));
    }

    private @Nullable BigDecimal kwh(Channel channel) {
        return switch (channel) {
            case IMPORT -> importKwh;
            case EXPORT -> exportKwh;
            case SHARED_IMPORT -> sharedImportKwh;
            case SHARED_EXPORT -> sharedExportKwh;
        };
    }
}
