package org.commonwatt.wam.meterfile;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.ForeignTable;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;
import org.commonwatt.wam.meterfile.MeterSummary.Gap;
import org.commonwatt.wam.settlement.Reading;
import org.jspecify.annotations.Nullable;

/** The readings of one meter file, in kWh, by member and time. */
public final class MeterFile {
    private static final int MAX_ROWS = 500_000;
    private static final int MAX_GAPS_LISTED = 100;
    private static final int KWH_DECIMALS = 6;

    private final List<Reading> readings = new ArrayList<>();
    private final List<Long> lines = new ArrayList<>();
    private final List<Gap> gaps = new ArrayList<>();
    private final FaultList faults = new FaultList();
    private final Map<String, List<MeterRow>> rows = new LinkedHashMap<>();
    private final InputFile file;
    private final MeterOptions options;
    private final MeterColumns columns;
    private Instant from = Instant.MAX;
    private Instant to = Instant.MIN;
    private int rowCount;
    private int missing;
    private int repeated;

    private MeterFile(InputFile file, MeterOptions options, MeterColumns columns) {
        this.file = file;
        this.options = options;
        this.columns = columns;
    }

    /** Throws {@link BadInputException} with every fault. {@code zone} holds unless the options name another. */
    public static MeterFile read(InputFile file, MeterOptions options, @Nullable ZoneId zone) {
        ForeignTable table =
                ForeignTable.open(file, options.checked(zone), name -> ColumnFinder.isKnown(name, options));
        MeterFile meter = new MeterFile(file, options, new MeterColumns(table, options));
        table.read(meter.columns.cells(), meter::keep);
        if (meter.rows.isEmpty()) {
            throw new BadInputException(file.name(), "has a header but no readings");
        }
        for (List<MeterRow> own : meter.rows.values()) {
            try {
                meter.addMember(own);
            } catch (BadInputException e) {
                meter.faults.addAll(e.faults());
            }
        }
        meter.faults.throwIfAny();
        return meter;
    }

    public MeterSummary summary() {
        List<String> notes = new ArrayList<>();
        for (ColumnRole role : List.of(ColumnRole.IMPORT, ColumnRole.EXPORT)) {
            if (column(role) == null) {
                notes.add(
                        "The file has no " + role.word()
                                + (isOneDirection()
                                        ? ", which counts as zero."
                                        : ", and an interval is settled only when both directions are known. Import that file too, or give --one-direction if the meter has none."));
            }
        }
        return new MeterSummary(
                rows.size(),
                readings.size(),
                missing,
                repeated,
                total(Reading::importKwh),
                total(Reading::exportKwh),
                from,
                to,
                gaps.size(),
                gaps.stream().limit(MAX_GAPS_LISTED).toList(),
                notes);
    }

    List<Reading> readings() {
        return readings;
    }

    String placeOf(int reading) {
        return file.place(lines.get(reading));
    }

    private void keep(Row row) {
        if (++rowCount > MAX_ROWS) {
            throw new BadInputException(file.name(), "has more than " + MAX_ROWS + " rows; split it");
        }
        MeterRow read = MeterRow.read(row, columns, options);
        if (read != null) {
            rows.computeIfAbsent(read.prosumer(), id -> new ArrayList<>()).add(read);
        }
    }

    private void addMember(List<MeterRow> own) {
        own.sort(Comparator.comparing(MeterRow::stamp));
        Duration usual = options.minutes() != null
                ? Duration.ofMinutes(options.minutes())
                : own.get(0).length();
        usual = usual != null ? usual : ReadingDuration.of(own, file);
        Reading before = null;
        long lineBefore = 0;
        int first = readings.size();
        for (MeterRow row : own) {
            Duration length = Objects.requireNonNullElse(row.length(), usual);
            Instant start = columns.of(ColumnRole.START) != null
                    ? row.stamp()
                    : row.stamp().minus(length);
            Reading reading = new Reading(
                    row.prosumer(),
                    start,
                    start.plus(length),
                    kwh(row.imported(), ColumnRole.IMPORT, length),
                    kwh(row.exported(), ColumnRole.EXPORT, length));
            if (reading.equals(before)) {
                repeated++;
                continue;
            }
            if (before != null && start.isBefore(before.end())) {
                faults.add(
                        file.place(row.line()),
                        "overlaps the reading on line " + lineBefore + ", at " + start
                                + "; if the file's clock is not that of the zone, give --time-zone");
            } else if (before != null && start.isAfter(before.end())) {
                addGap(new Gap(row.prosumer(), before.end(), start, row.line()));
            }
            add(row, reading);
            before = reading;
            lineBefore = row.line();
        }
        if (!Boolean.TRUE.equals(options.perPeriod())) {
            refuseRunningTotals(first, ColumnRole.IMPORT, Reading::importKwh);
            refuseRunningTotals(first, ColumnRole.EXPORT, Reading::exportKwh);
        }
    }

    /** Looks at one member's readings, which are those from {@code first} on. */
    private void refuseRunningTotals(int first, ColumnRole role, Function<Reading, @Nullable BigDecimal> direction) {
        Column column = column(role);
        List<BigDecimal> kwh = new ArrayList<>();
        for (Reading reading : readings.subList(first, readings.size())) {
            BigDecimal value = direction.apply(reading);
            if (value != null) {
                kwh.add(value);
            }
        }
        if (column != null && isEnergy(column) && RunningTotals.resemble(kwh)) {
            faults.add(
                    placeOf(first),
                    "the " + role.word() + " of "
                            + FaultList.quote(readings.get(first).prosumer())
                            + " looks like a meter's running total, since it does not go up and down; send the"
                            + " differences between rows, or give --per-period if each value is its period's own energy");
        }
    }

    private static boolean isEnergy(Column column) {
        return column.name().endsWith("h");
    }

    private void add(MeterRow row, Reading reading) {
        from = reading.start().isBefore(from) ? reading.start() : from;
        to = reading.end().isAfter(to) ? reading.end() : to;
        if ((row.imported() == null && column(ColumnRole.IMPORT) != null)
                || (row.exported() == null && column(ColumnRole.EXPORT) != null)) {
            missing++;
            addGap(new Gap(row.prosumer(), reading.start(), reading.end(), row.line()));
        }
        if (row.imported() != null || row.exported() != null) {
            readings.add(reading);
            lines.add(row.line());
        }
    }

    private void addGap(Gap gap) {
        Gap last = gaps.isEmpty() ? null : gaps.get(gaps.size() - 1);
        if (last != null && last.prosumer().equals(gap.prosumer()) && last.to().equals(gap.from())) {
            gaps.set(gaps.size() - 1, new Gap(last.prosumer(), last.from(), gap.to(), last.line()));
        } else {
            gaps.add(gap);
        }
    }

    private @Nullable BigDecimal kwh(@Nullable BigDecimal value, ColumnRole role, Duration length) {
        Column column = column(role);
        if (column == null) {
            return isOneDirection() ? BigDecimal.ZERO : null;
        }
        if (value == null) {
            return null;
        }
        BigDecimal kilo = column.name().contains("_k") ? value : value.movePointLeft(3);
        long seconds = isEnergy(column) ? 3600 : length.toSeconds();
        return kilo.multiply(BigDecimal.valueOf(seconds))
                .divide(BigDecimal.valueOf(3600), KWH_DECIMALS, RoundingMode.HALF_EVEN);
    }

    private @Nullable Column column(ColumnRole direction) {
        Column net = columns.of(ColumnRole.NET);
        return net != null ? net : columns.of(direction);
    }

    private boolean isOneDirection() {
        return Boolean.TRUE.equals(options.oneDirection());
    }

    private @Nullable BigDecimal total(Function<Reading, @Nullable BigDecimal> direction) {
        return readings.stream()
                .map(direction)
                .filter(Objects::nonNull)
                .reduce(BigDecimal::add)
                .orElse(null);
    }
}
