package org.commonwatt.meter.internal;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.ForeignTable;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.jspecify.annotations.Nullable;

/** A meter file that is a table. */
final class TableSource implements MeterSource {
    private final InputFile file;
    private final MeterOptions options;
    private final TableOptions spelling;
    private final ForeignTable table;
    private final MeterColumns columns;

    TableSource(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
        this.file = file;
        this.options = options;
        spelling = options.checked(zone);
        table = ForeignTable.open(file, spelling, name -> ColumnFinder.isKnown(name, options));
        columns = new MeterColumns(table, options);
    }

    @Override
    public Understood read(int maxRows, Consumer<Meter> meters) {
        if (maxRows < Integer.MAX_VALUE && table.hasMoreRowsThan(maxRows, columns.cells())) {
            throw new BadInputException(file.name(), "has more than " + maxRows + " rows; split it");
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
        FaultList faults = new FaultList();
        rows.forEach((id, own) -> {
            try {
                meters.accept(meter(id, own));
            } catch (BadInputException e) {
                faults.addAll(e.faults());
            }
            own.clear();
        });
        faults.throwIfAny();
        return columns.understood(spelling.zone());
    }

    private Meter meter(String id, List<MeterRow> rows) {
        rows.sort(Comparator.comparingLong(MeterRow::stamp));
        long usual = options.minutes() != null
                ? 60L * options.minutes()
                : rows.get(0).seconds();
        usual = usual != 0 ? usual : ReadingDuration.seconds(id, rows, file);
        FaultList faults = new FaultList();
        List<MeterEntry> entries = new ArrayList<>(rows.size());
        for (MeterRow row : rows) {
            long seconds = row.seconds() != 0 ? row.seconds() : usual;
            long start = columns.of(ColumnRole.START) != null ? row.stamp() : row.stamp() - seconds;
            Consumer<String> refuse = cause -> faults.addIfFirst(file.place(row.line()), cause);
            entries.add(MeterEntry.of(
                    row.line(),
                    start,
                    start + seconds,
                    channel -> columns.microKwh(channel, row.value(channel), seconds, refuse),
                    channel -> false));
        }
        Set<Channel> channels = EnumSet.noneOf(Channel.class);
        Channel.ALL.stream().filter(columns::has).forEach(channels::add);
        for (Channel channel : channels) {
            if (!Boolean.TRUE.equals(options.perPeriod())
                    && columns.isEnergy(channel)
                    && RunningTotals.resemble(entries.stream()
                            .filter(entry -> entry.has(channel))
                            .mapToLong(entry -> entry.microKwh(channel))
                            .toArray())) {
                faults.add(
                        file.place(entries.get(0).line()),
                        "the " + channel.words() + " of " + FaultList.quote(id)
                                + " looks like a meter's running total, since it does not go up and down; send the"
                                + " differences between rows, or give --per-period if each value is its period's own energy");
            }
        }
        faults.throwIfAny();
        return new Meter(id, null, channels, entries);
    }
}
