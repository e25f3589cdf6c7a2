package org.commonwatt.meter.internal;

import java.time.ZoneId;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/** A format of meter files. It says what a file holds, and {@link MeterTimeline} checks that, alike for all formats. */
interface MeterSource {
    /** Chooses the format by the file's content. */
    static MeterSource of(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
        MeterSource standard = StandardSource.of(file, options);
        return standard != null ? standard : new TableSource(file, options, zone);
    }

    /**
     * Hands over each meter once, and throws {@link org.commonwatt.market.BadInputException} with every fault.
     *
     * @param maxRows past which the file is refused
     */
    Understood read(int maxRows, Consumer<Meter> meters);

    /** What the sender should know, once the file is read. */
    default List<String> notes() {
        return List.of();
    }

    /**
     * What a file holds of one meter.
     *
     * @param prosumer absent if neither the file nor the options name the member
     * @param meteringPoint absent if the file names none
     * @param channels those that the file reports for this meter
     * @param entries in any order; one period may have an entry for each channel
     */
    record Meter(
            @Nullable String prosumer,
            @Nullable String meteringPoint,
            Set<Channel> channels,
            List<MeterEntry> entries) {}
}
