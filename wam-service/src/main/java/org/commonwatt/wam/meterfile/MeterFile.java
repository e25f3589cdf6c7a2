package org.commonwatt.wam.meterfile;

import java.time.ZoneId;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/** Checks a meter file from Java, with the reader that the WAM uses. */
public final class MeterFile {
    private final MeterSummary summary;

    private MeterFile(MeterSummary summary) {
        this.summary = summary;
    }

    /** Throws {@link BadInputException} with every fault. {@code zone} holds unless the options name another. */
    public static MeterFile read(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
        // The reader's own records have these fields by the same names, and more.
        var all = Json.read(Json.writeBytes(options), org.commonwatt.meter.internal.MeterOptions.class);
        var read = org.commonwatt.meter.internal.MeterFile.read(file, all, zone);
        return new MeterFile(Json.readLenient(Json.writeBytes(read.summary()), MeterSummary.class));
    }

    public MeterSummary summary() {
        return summary;
    }
}
