package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.meter.internal.BlockValues.Value;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.ForeignTable;
import org.commonwatt.table.Row;
import org.jspecify.annotations.Nullable;

/** Reads the rows under one header, once it has settled what each column means. */
final class BlockReader {
    private static final int MIN_DAY_SECONDS = 23 * 3600;

    private final Section section;
    private final BlockContext context;
    private final MeterOptions options;
    private final RowLabels labels;
    private final @Nullable TimeColumns times;
    private final @Nullable DaySlots slots;
    private final Map<List<Object>, MeterRow.Kind> kinds = new HashMap<>();
    private final BlockValues values;
    private final boolean onlyDays;

    /** {@code amongBlocks} is whether titles tell this block from others. */
    BlockReader(Section section, BlockContext context, boolean amongBlocks) {
        this.section = section;
        this.context = context;
        options = context.options();
        labels = context.labels();
        ColumnFinder finder = context.finder();
        boolean wide =
                DaySlots.areAmong(finder.all().stream().map(TableColumn::name).toList());
        slots = wide ? new DaySlots(finder, options, context.wiring()) : null;
        times = wide ? null : new TimeColumns(finder, options, context.portal(), section.day, context.wiring());
        onlyDays = options.minutes() == null
                && times != null
                && times.clock() != MeterRow.Clock.COUNTED
                && times.columns().stream().allMatch(column -> column.cells().isOnlyDates());
        List<ColumnRole> absent = new ArrayList<>(times == null ? List.of() : times.absent());
        values = new BlockValues(context, slots, amongBlocks);
        absent.addAll(values.absent());
        if (!labels.hasMembers()) {
            absent.add(ColumnRole.PROSUMER);
        }
        finder.refuseMisspelt(absent);
        if (!labels.haveOwner() && values.byPoint().containsKey("")) {
            finder.fault("no column says whose readings these are; give --prosumer or --prosumer-column");
        }
        int stated = context.titles().seconds();
        if (stated != 0 && options.minutes() != null && 60 * options.minutes() != stated) {
            finder.fault("the title gives another length than --minutes " + options.minutes());
        }
        finder.throwIfFaults();
    }

    ForeignTable.Block block(TableRows rows, ZoneId zone) {
        Wiring wiring = context.wiring();
        return new ForeignTable.Block(
                section.afterLine,
                section.lastLine,
                section.headings,
                wiring.cells,
                wiring.rewrites,
                row -> read(row, rows, zone));
    }

    private void read(Row row, TableRows rows, ZoneId zone) {
        Direction direction = values.direction();
        RowLabels.Register register = labels.register(row);
        Channel open = direction == null ? null : direction.of(row, register);
        if (onlyDays || (direction != null && open == null)) {
            Phrase title = context.titles().subject();
            rows.passOver(
                    onlyDays
                            ? "with no time of day, since a reading lasts at most an hour"
                            : "of "
                                    + FaultList.quote(
                                            register.text().isEmpty() && title != null
                                                    ? title.text()
                                                    : register.text()),
                    row.line());
            return;
        }
        String prosumer = labels.prosumer(row);
        String rowPoint = labels.point(row);
        TimeColumns.When when = null;
        for (Map.Entry<String, List<Value>> group : values.byPoint().entrySet()) {
            MeterRow.Kind kind = kind(row, group.getValue(), open, register);
            String point = group.getKey().isEmpty() ? rowPoint : group.getKey();
            if (kind == null) {
                return;
            }
            double[] cells = {Double.NaN, Double.NaN, Double.NaN, Double.NaN};
            if (slots != null) {
                int estimated = group.getValue().get(0).quantity().isEstimated(row) ? -1 : 0;
                slots.read(row, zone, (start, seconds, value) -> {
                    cells[MeterRow.slot(requireNonNull(open))] = value;
                    rows.add(prosumer, point, MeterRow.of(row.line(), start, seconds, cells, estimated, kind));
                });
                return;
            }
            int estimated = values.read(row, group.getValue(), open, cells);
            TimeColumns clock = requireNonNull(times);
            if (!(cells[0] > 0 || cells[1] > 0 || cells[2] > 0 || cells[3] > 0)
                    && values.byPoint().size() == 1
                    && clock.isSkipped(row)) {
                rows.passOver("with no energy, in the hour that the clocks skip", row.line());
                return;
            }
            when = when != null ? when : clock.read(row, series(prosumer, rowPoint, open, register));
            if (when != null && when.seconds() > MeterReading.MAX_SECONDS) {
                passOverOrRefuse(row, when, rows, zone);
                return;
            }
            if (when != null && row.isSound()) {
                int seconds = (int) when.seconds();
                rows.add(prosumer, point, MeterRow.of(row.line(), when.stamp(), seconds, cells, estimated, kind));
            }
        }
    }

    private String series(
            @Nullable String prosumer, @Nullable String point, @Nullable Channel open, RowLabels.Register register) {
        return prosumer + "\n" + point + "\n" + open + "\n" + register.text() + "\n"
                + context.finder().all().get(0).index() + "\n" + section.afterLine;
    }

    /** Some exports put each day's sum among its readings. */
    private void passOverOrRefuse(Row row, TimeColumns.When when, TableRows rows, ZoneId zone) {
        if (when.seconds() >= MIN_DAY_SECONDS
                && when.seconds() % 3600 == 0
                && LocalTime.ofInstant(Instant.ofEpochSecond(when.stamp()), zone)
                        .equals(LocalTime.MIDNIGHT)) {
            rows.passOver(
                    "of whole days, since a reading lasts at most " + MeterOptions.MAX_MINUTES + " minutes",
                    row.line());
        } else {
            requireNonNull(times).refuseLength(row, when.seconds());
        }
    }

    /** Null after a fault. Rows share few kinds, which are made once. */
    private MeterRow.@Nullable Kind kind(
            Row row, List<Value> group, @Nullable Channel open, RowLabels.Register register) {
        List<Object> key = new ArrayList<>(List.of(group, String.valueOf(open), register.tariff()));
        group.forEach(value -> key.add(String.valueOf(value.quantity().unitIn(row, register, context.words()))));
        MeterRow.Kind known = kinds.get(key);
        if (known != null) {
            return known;
        }
        Map<Channel, Unit> units = new EnumMap<>(Channel.class);
        for (Value value : group) {
            Quantity quantity = value.quantity();
            Unit unit = quantity.unit(
                    row,
                    quantity.unitIn(row, register, context.words()),
                    context.wiring().cells.keySet().iterator().next());
            if (unit == null) {
                return null;
            }
            BlockValues.channels(value, open).forEach(channel -> units.put(channel, unit));
        }
        Direction direction = values.direction();
        MeterRow.Kind kind = new MeterRow.Kind(
                times == null ? MeterRow.Clock.START : times.clock(),
                units,
                register.tariff() + context.titles().tariff(),
                direction != null && direction.isAssumed(),
                context.titles().seconds());
        kinds.put(key, kind);
        return kind;
    }

    List<TableColumn> timeColumns() {
        return times != null ? times.columns() : List.of(requireNonNull(slots).dates());
    }

    /** How many readings the block may hold. */
    long size() {
        return (long) section.rows * (slots == null ? 1 : slots.size());
    }

    String layout() {
        Direction direction = values.direction();
        return slots == null
                ? "a reading in each row"
                : "a day in each row" + (direction == null ? "" : ", of " + direction.words());
    }

    String marks() {
        return times != null ? times.marks() : requireNonNull(slots).marks();
    }

    List<String> notes() {
        return values.notes();
    }

    BlockContext context() {
        return context;
    }
}
