package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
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
    /** By the metering point in their headings, or the empty text. */
    private final Map<String, List<Value>> values = new LinkedHashMap<>();

    private final Map<List<Object>, MeterRow.Kind> kinds = new HashMap<>();
    private final List<String> notes = new ArrayList<>();
    private final boolean onlyDays;
    private @Nullable Direction direction;
    private boolean netIsExport;

    /** {@code role} is absent where {@link #direction} gives it. */
    private record Value(@Nullable ColumnRole role, Quantity quantity) {}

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
        if (slots != null) {
            direction = new Direction(null, context, amongBlocks);
            Quantity quantity = new Quantity("value", List.of(), context);
            slots.wire(context.wiring(), quantity.unit());
            values.put("", List.of(new Value(null, quantity)));
        } else {
            absent.addAll(addValues(new ValueFinder(finder, options, context.portal()).find(), amongBlocks));
        }
        if (!labels.hasMembers()) {
            absent.add(ColumnRole.PROSUMER);
        }
        finder.refuseMisspelt(absent);
        if (!labels.haveOwner() && values.containsKey("")) {
            finder.fault("no column says whose readings these are; give --prosumer or --prosumer-column");
        }
        int stated = context.titles().seconds();
        if (stated != 0 && options.minutes() != null && 60 * options.minutes() != stated) {
            finder.fault("the title gives another length than --minutes " + options.minutes());
        }
        finder.throwIfFaults();
    }

    /** Returns the roles that no column has, and that a slip in a heading could hide. */
    private List<ColumnRole> addValues(List<ValueFinder.Choice> choices, boolean amongBlocks) {
        ColumnFinder finder = context.finder();
        List<ValueFinder.Choice> metered = choices.stream()
                .filter(choice -> choice.role() == null || choice.role().isValue())
                .toList();
        Set<ColumnRole> absent =
                EnumSet.of(ColumnRole.IMPORT, ColumnRole.EXPORT, ColumnRole.SHARED_IMPORT, ColumnRole.SHARED_EXPORT);
        for (ValueFinder.Choice choice : choices) {
            ColumnRole role = choice.role();
            String meaning = role == null ? "value" : role.word();
            boolean open = role == null || (role != ColumnRole.NET && metered.equals(List.of(choice)));
            if (open) {
                direction = direction != null ? direction : new Direction(choice, context, amongBlocks);
            } else if (role == ColumnRole.NET) {
                netIsExport = netIsExport(choice.first());
            }
            for (TableColumn column : choice.columns()) {
                finder.use(
                        column,
                        (open && direction != null ? direction.words() : meaning)
                                + (role == ColumnRole.NET
                                        ? ", positive for " + (netIsExport ? "export" : "import")
                                        : "")
                                + (choice.columns().size() > 1 ? ", added up" : ""));
                remark(column, role);
            }
            values.computeIfAbsent(Objects.requireNonNullElse(choice.point(), ""), point -> new ArrayList<>())
                    .add(new Value(open ? null : role, new Quantity(meaning, choice.columns(), context)));
            absent.remove(role);
            if (role == ColumnRole.NET || (role != null && role.isValue() && finder.isChosen(role))) {
                absent.removeIf(ColumnRole::isValue);
            }
        }
        if (direction == null) {
            labels.useRegisters(false);
        }
        for (TableColumn column : finder.free(one -> one.isQuantity()
                && one.cells().aboveZero() > 0
                && !one.heading().has(Term.COUNTER))) {
            Channel channel = column.heading().direction(false);
            if (channel != null && absent.contains(ColumnRole.of(channel))) {
                notes.add("The " + column.words() + " was passed over. If it is the grid meter's " + channel.words()
                        + ", give " + ColumnRole.of(channel).option() + " " + (column.index() + 1) + ".");
            }
        }
        return List.copyOf(absent);
    }

    private boolean netIsExport(TableColumn column) {
        Channel said = column.heading().has(Term.NET) ? column.heading().gridDirection() : null;
        if (said == null && options.netPositive() == null) {
            context.finder()
                    .fault(
                            column.words()
                                    + " does not say which direction is positive; give --net-positive import or --net-positive export");
        }
        return options.netPositive() != null
                ? options.netPositive().equalsIgnoreCase("export")
                : said == Channel.EXPORT;
    }

    private void remark(TableColumn column, @Nullable ColumnRole role) {
        Channel said = column.heading().gridDirection();
        if (said != null && role == ColumnRole.of(said.opposite())) {
            notes.add("The " + column.words() + " was read as the "
                    + said.opposite().words() + ", against its heading.");
        }
        if (column.heading().has(Term.RESIDUAL)) {
            notes.add("The " + column.words() + " may be only what is left after an energy community's share.");
        }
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
        for (Map.Entry<String, List<Value>> group : values.entrySet()) {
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
            int estimated = readValues(row, group.getValue(), open, cells);
            TimeColumns clock = requireNonNull(times);
            if (!(cells[0] > 0 || cells[1] > 0 || cells[2] > 0 || cells[3] > 0)
                    && values.size() == 1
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

    /** Returns a bit for each estimated value. */
    private int readValues(Row row, List<Value> group, @Nullable Channel open, double[] cells) {
        int estimated = 0;
        for (Value value : group) {
            double cell = value.quantity().read(row, value.role() == ColumnRole.NET);
            for (Channel channel : channels(value, open)) {
                double taken = netIsExport == (channel == Channel.EXPORT) ? cell : -cell;
                cells[MeterRow.slot(channel)] = value.role() == ColumnRole.NET ? Math.max(taken, 0) : cell;
                estimated |= value.quantity().isEstimated(row) ? 1 << MeterRow.slot(channel) : 0;
            }
        }
        return estimated;
    }

    private static List<Channel> channels(Value value, @Nullable Channel open) {
        return value.role() == ColumnRole.NET
                ? List.of(Channel.IMPORT, Channel.EXPORT)
                : List.of(
                        value.role() == null
                                ? requireNonNull(open)
                                : Channel.valueOf(value.role().name()));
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
            channels(value, open).forEach(channel -> units.put(channel, unit));
        }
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
        return slots == null
                ? "a reading in each row"
                : "a day in each row" + (direction == null ? "" : ", of " + direction.words());
    }

    String marks() {
        return times != null ? times.marks() : requireNonNull(slots).marks();
    }

    List<String> notes() {
        return notes;
    }

    BlockContext context() {
        return context;
    }
}
