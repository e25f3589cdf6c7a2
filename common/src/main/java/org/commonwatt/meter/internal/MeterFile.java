package org.commonwatt.meter.internal;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.ForeignTable;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/** The readings of one meter file, by member and time. */
public final class MeterFile {
    private static final int MAX_ROWS = 500_000;

    private final InputFile file;
    private final MeterSummary summary;
    private final List<MeterReading> readings;
    private final long[] lines;

    /** One member's readings that have a value, in order of time, and the line of each. */
    private record Member(String id, List<MeterReading> readings, long[] lines) {}

    private MeterFile(InputFile file, MeterSummary summary, List<Member> members) {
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
        List<Member> members = new ArrayList<>();
        return new MeterFile(file, new Reader(file, options, zone).read(true, members::add), members);
    }

    /** Reads a file of any size, as {@link #read} does, into each member's series in the file's order of members. */
    public static Map<String, MeterSeries> series(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
        Map<String, MeterSeries> series = new LinkedHashMap<>();
        new Reader(file, options, zone)
                .read(false, member -> series.put(member.id(), MeterSeries.of(member.readings())));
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

    private static final class Reader {
        private final FaultList faults = new FaultList();
        private final InputFile file;
        private final MeterOptions options;
        private final ForeignTable table;
        private final MeterColumns columns;
        private final Tally tally;

        Reader(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
            this.file = file;
            this.options = options;
            table = ForeignTable.open(file, options.checked(zone), name -> ColumnFinder.isKnown(name, options));
            columns = new MeterColumns(table, options);
            tally = new Tally(columns);
        }

        MeterSummary read(boolean bounded, Consumer<Member> members) {
            if (bounded && table.hasMoreRowsThan(MAX_ROWS, columns.cells())) {
                throw new BadInputException(file.name(), "has more than " + MAX_ROWS + " rows; split it");
            }
            Map<String, List<MeterRow>> rows = new LinkedHashMap<>();
            table.read(columns.cells(), row -> {
                String prosumer = MeterRow.prosumer(row, columns, options);
                MeterRow read = MeterRow.read(row, prosumer, columns);
                if (read != null) {
                    rows.computeIfAbsent(prosumer, id -> new ArrayList<>()).add(read);
                }
            });
            if (rows.isEmpty()) {
                throw new BadInputException(file.name(), "has a header but no readings");
            }
            rows.forEach((id, own) -> {
                try {
                    members.accept(member(id, own));
                } catch (BadInputException e) {
                    faults.addAll(e.faults());
                }
                own.clear();
            });
            faults.throwIfAny();
            return tally.summary(rows.size());
        }

        private Member member(String id, List<MeterRow> rows) {
            rows.sort(Comparator.comparingLong(MeterRow::stamp));
            long usual = options.minutes() != null
                    ? 60L * options.minutes()
                    : rows.get(0).seconds();
            usual = usual != 0 ? usual : ReadingDuration.seconds(id, rows, file);
            FaultList own = new FaultList();
            List<MeterReading> readings = new ArrayList<>(rows.size());
            LongStream.Builder lines = LongStream.builder();
            MeterReading before = null;
            long lineBefore = 0;
            for (MeterRow row : rows) {
                MeterReading reading = reading(id, row, usual, own);
                if (reading.equals(before)) {
                    tally.addRepeat();
                    continue;
                }
                if (before != null && reading.start() < before.end()) {
                    own.add(
                            file.place(row.line()),
                            "overlaps the reading on line " + lineBefore + ", at "
                                    + Instant.ofEpochSecond(reading.start())
                                    + "; if the file's clock is not that of the zone, give --time-zone");
                } else if (before != null && reading.start() > before.end()) {
                    tally.addGap(id, before.end(), reading.start(), row.line());
                }
                tally.add(row, reading);
                if (row.hasValue()) {
                    readings.add(reading);
                    lines.add(row.line());
                }
                before = reading;
                lineBefore = row.line();
            }
            Member member = new Member(id, readings, lines.build().toArray());
            if (!Boolean.TRUE.equals(options.perPeriod())) {
                Channel.ALL.forEach(channel -> refuseRunningTotals(member, channel, own));
            }
            own.throwIfAny();
            return member;
        }

        private MeterReading reading(String id, MeterRow row, long usualSeconds, FaultList own) {
            long seconds = row.seconds() != 0 ? row.seconds() : usualSeconds;
            long start = columns.of(ColumnRole.START) != null ? row.stamp() : row.stamp() - seconds;
            Consumer<String> refuse = cause -> own.addIfFirst(file.place(row.line()), cause);
            MeterReading reading = MeterReading.of(
                    id,
                    start,
                    start + seconds,
                    channel -> columns.microKwh(channel, row.value(channel), seconds, refuse));
            Optional<String> fault =
                    MeterReading.timeFault(Instant.ofEpochSecond(start), Instant.ofEpochSecond(start + seconds));
            if (row.hasValue()) {
                fault.or(reading::sharingFault).ifPresent(refuse);
            }
            return reading;
        }

        private void refuseRunningTotals(Member member, Channel channel, FaultList own) {
            if (columns.isEnergy(channel)
                    && RunningTotals.resemble(member.readings().stream()
                            .filter(reading -> reading.has(channel))
                            .mapToLong(reading -> reading.microKwh(channel))
                            .toArray())) {
                own.add(
                        file.place(member.lines()[0]),
                        "the " + channel.words() + " of " + FaultList.quote(member.id())
                                + " looks like a meter's running total, since it does not go up and down; send the"
                                + " differences between rows, or give --per-period if each value is its period's own energy");
            }
        }
    }
}
