package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.commonwatt.table.Row;
import org.jspecify.annotations.Nullable;

/** The values that each row of a block has, and their directions. */
final class BlockValues {
    private final BlockContext context;
    private final Map<String, List<Value>> values = new LinkedHashMap<>();
    private final List<String> notes = new ArrayList<>();
    private final List<ColumnRole> absent;
    private @Nullable Direction direction;
    private boolean netIsExport;

    /** {@code role} is absent where {@link #direction} gives it. */
    record Value(@Nullable ColumnRole role, Quantity quantity) {}

    BlockValues(BlockContext context, @Nullable DaySlots slots, boolean amongBlocks) {
        this.context = context;
        if (slots == null) {
            absent = addValues(
                    new ValueFinder(context.finder(), context.options(), context.portal()).find(), amongBlocks);
        } else {
            absent = List.of();
            direction = new Direction(null, context, amongBlocks);
            Quantity quantity = new Quantity("value", List.of(), context);
            slots.wire(context.wiring(), quantity.unit());
            values.put("", List.of(new Value(null, quantity)));
        }
    }

    /** Returns the roles that no column has, and that a slip in a heading could hide. */
    private List<ColumnRole> addValues(List<ValueFinder.Choice> choices, boolean amongBlocks) {
        ColumnFinder finder = context.finder();
        List<ValueFinder.Choice> metered = choices.stream()
                .filter(choice -> choice.role() == null || choice.role().isValue())
                .toList();
        Set<ColumnRole> lacking =
                EnumSet.of(ColumnRole.IMPORT, ColumnRole.EXPORT, ColumnRole.SHARED_IMPORT, ColumnRole.SHARED_EXPORT);
        for (ValueFinder.Choice choice : choices) {
            ColumnRole role = choice.role();
            String meaning = role == null ? "value" : role.word();
            boolean open = role == null || (role != ColumnRole.NET && metered.equals(List.of(choice)));
            if (open) {
                direction = direction != null ? direction : new Direction(choice, context, amongBlocks);
            } else if (role == ColumnRole.NET) {
                if (Boolean.TRUE.equals(context.options().runningTotals())) {
                    finder.fault(
                            choice.first().words()
                                    + " has a sign, so a fall cannot be told from a reset; --running-totals needs a total for each direction");
                }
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
            lacking.remove(role);
            if (role == ColumnRole.NET || (role != null && role.isValue() && finder.isChosen(role))) {
                lacking.removeIf(ColumnRole::isValue);
            }
        }
        if (direction == null) {
            context.labels().useRegisters(false);
        }
        for (TableColumn column : finder.free(one -> one.isQuantity()
                && one.cells().aboveZero() > 0
                && !one.heading().has(Term.COUNTER))) {
            Channel channel = column.heading().direction(false);
            if (channel == null
                    && isUnnamedEnergy(column.heading())
                    && direction != null
                    && !direction.isByRegister()) {
                channel = lacking.contains(ColumnRole.EXPORT) ? Channel.EXPORT : Channel.IMPORT;
            }
            if (channel != null && lacking.contains(ColumnRole.of(channel))) {
                notes.add("The " + column.words() + " was passed over. If it is the grid meter's " + channel.words()
                        + ", give " + ColumnRole.of(channel).option() + " " + (column.index() + 1) + ".");
            }
        }
        return List.copyOf(lacking);
    }

    private static boolean isUnnamedEnergy(Phrase heading) {
        return heading.unit() != null
                && heading.unit().endsWith("wh")
                && !heading.has(Term.OTHER, Term.NET)
                && !heading.looksBehindTheMeter();
    }

    private boolean netIsExport(TableColumn column) {
        Channel said = column.heading().has(Term.NET) ? column.heading().gridDirection() : null;
        if (said == null && context.options().netPositive() == null) {
            context.finder()
                    .fault(
                            column.words()
                                    + " does not say which direction is positive; give --net-positive import or --net-positive export");
        }
        return context.options().netPositive() != null
                ? context.options().netPositive().equalsIgnoreCase("export")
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

    /** Returns a bit for each estimated value. */
    int read(Row row, List<Value> group, @Nullable Channel open, double[] cells) {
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

    static List<Channel> channels(Value value, @Nullable Channel open) {
        return value.role() == ColumnRole.NET
                ? List.of(Channel.IMPORT, Channel.EXPORT)
                : List.of(
                        value.role() == null
                                ? requireNonNull(open)
                                : Channel.valueOf(value.role().name()));
    }

    /** By the metering point in their headings, or the empty text. */
    Map<String, List<Value>> byPoint() {
        return values;
    }

    /** Absent where headings give every direction. */
    @Nullable
    Direction direction() {
        return direction;
    }

    List<ColumnRole> absent() {
        return absent;
    }

    List<String> notes() {
        return notes;
    }
}
