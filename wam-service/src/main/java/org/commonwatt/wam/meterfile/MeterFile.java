package org.commonwatt.wam.meterfile;

import java.time.ZoneId;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/** Checks a meter file from Java, with the reader that the WAM uses. */
public final class MeterFile {
    private final MeterSummary summary;
    private final List<String> understood;
    private final List<String> warnings;

    private MeterFile(org.commonwatt.meter.internal.MeterSummary read) {
        summary = Json.readLenient(Json.writeBytes(read), MeterSummary.class);
        understood = List.copyOf(read.understood().lines());
        warnings = read.warnings();
    }

    /** Throws {@link BadInputException} with every fault. {@code zone} holds unless the options name another. */
    public static MeterFile read(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
        // The reader's own records have these fields by the same names, and more.
        var all = Json.read(Json.writeBytes(options), org.commonwatt.meter.internal.MeterOptions.class);
        var read = org.commonwatt.meter.internal.MeterFile.read(file, all, zone);
        return new MeterFile(read.summary());
    }

    public MeterSummary summary() {
        return summary;
    }

    /** How the file was read, as lines of text: its layout, unit, time zone and columns. */
    public List<String> understood() {
        return understood;
    }

    /** What suggests that the file was misread, such as a power that no home has. */
    public List<String> warnings() {
        return warnings;
    }
}
