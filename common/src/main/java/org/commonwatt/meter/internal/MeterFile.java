package org.commonwatt.meter.internal;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.meter.internal.MeterSource.Meter;
import org.commonwatt.meter.internal.MeterTimeline.Readings;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/** The readings of one meter file, by member and time. */
public final class MeterFile {
    private static final int MAX_ROWS = 500_000;

    private final InputFile file;
    private final MeterSummary summary;
    private final List<MeterReading> readings;
    private final long[] lines;

    private MeterFile(InputFile file, MeterSummary summary, List<Readings> members) {
        this.file = file;
        this.summary = summary;
        readings =
                members.stream().flatMap(member -> member.readings().stream()).toList();
        lines = members.stream()
                .flatMapToLong(member -> LongStream.of(member.lines()))
                .toArray();
    }

    /**
     * Reads a file of the size that the WAM takes at once. Throws {@link BadInputException} with every fault.
     *
     * @param zone holds unless the options name another
     */
    public static MeterFile read(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
        List<Readings> members = new ArrayList<>();
        return new MeterFile(file, read(file, options, zone, MAX_ROWS, members::add), members);
    }

    /** Reads a file of any size, as {@link #read} does, into each member's series in the file's order of members. */
    public static Map<String, MeterSeries> series(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
        Map<String, MeterSeries> series = new LinkedHashMap<>();
        read(
                file,
                options,
                zone,
                Integer.MAX_VALUE,
                member -> series.put(member.id(), MeterSeries.of(member.readings())));
        return series;
    }

    public MeterSummary summary() {
        return summary;
    }

    public List<MeterReading> readings() {
        return readings;
    }

    public String placeOf(int reading) {
        return file.place(lines[reading]);
    }

    private static MeterSummary read(
            InputFile file, MeterOptions options, @Nullable ZoneId zone, int maxRows, Consumer<Readings> members) {
        MeterSource source = MeterSource.of(file, options, zone);
        Tally tally = new Tally(file);
        FaultList faults = new FaultList();
        Set<String> ids = new HashSet<>();
        Understood understood = source.read(maxRows, meter -> {
            try {
                String id = owner(file, meter, ids);
                members.accept(
                        new MeterTimeline(file, id, meter, tally).read(Boolean.TRUE.equals(options.oneDirection())));
            } catch (BadInputException e) {
                faults.addAll(e.faults());
            }
        });
        faults.throwIfAny();
        return tally.summary(ids.size(), understood, source.notes());
    }

    private static String owner(InputFile file, Meter meter, Set<String> seen) {
        String id = meter.prosumer();
        if (id == null) {
            throw new BadInputException(
                    file.name(), "does not say whose readings these are; give --prosumer or --prosumer-column");
        }
        if (!seen.add(id)) {
            throw new BadInputException(file.name(), "has several meters of " + FaultList.quote(id) + "; split it");
        }
        return id;
    }
}
