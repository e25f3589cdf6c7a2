package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.Row;
import org.jspecify.annotations.Nullable;

/** One value of each row: the columns that add up to it, their unit, and what marks an estimate. */
final class Quantity {
    private static final Pattern UNIT_BEHIND = Pattern.compile("(?i).*\\d ?(k?wh?)");

    private final MeterOptions options;
    private final List<Column> columns = new ArrayList<>();
    private final @Nullable Predicate<Row> estimates;
    private final @Nullable Column unitCells;
    private final boolean stated;
    private @Nullable Unit unit;

    /** {@code sum} is empty where a day's periods have a column each. */
    Quantity(String name, List<TableColumn> sum, BlockContext context) {
        options = context.options();
        ColumnFinder finder = context.finder();
        String subject = sum.isEmpty() ? "the file" : sum.get(0).words();
        int index = sum.isEmpty() ? -1 : sum.get(sum.size() - 1).index();
        List<String> written = sum.stream()
                .flatMap(column -> unitsOf(column, context.words()))
                .distinct()
                .toList();
        stated = !written.isEmpty();
        TableColumn units = context.labels().unitsOf(index);
        // Beside a heading that names its own unit, a column of units may be that of other values.
        boolean alone = finder.all().stream()
                        .filter(column -> column.isQuantity() && column.cells().has(CellShape.NUMBER))
                        .count()
                <= 1;
        unitCells = units != null && (!stated || alone) ? context.labels().useUnits(units) : null;
        boolean inRows = unitCells != null || context.labels().registersNameUnits();
        String said = stated ? written.get(0) : inRows ? null : context.titles().unit();
        Unit given = Unit.of(options.unit());
        unit = said != null
                ? Unit.of(said)
                : given != null || inRows ? given : Unit.of(context.portal().unit());
        if (written.size() > 1) {
            finder.fault(subject + (sum.size() > 1 ? " and those to add to it are" : " is") + " in more than one unit: "
                    + String.join(", ", written));
        } else if (said != null && unit == null) {
            finder.fault(subject + " is not in kWh, Wh, kW or W");
        } else if (said != null && given != null && given != unit) {
            finder.fault((stated ? subject : "the title") + " names another unit than --unit " + options.unit());
        } else if (unit == null && !inRows) {
            finder.fault(subject + " names no unit; give --unit kWh, Wh, kW or W");
        }
        for (TableColumn column : sum) {
            // A register that is never used takes no part.
            if (sum.size() == 1 || !column.cells().isEmpty() || column.equals(sum.get(0))) {
                String own = name.replace(' ', '_')
                        + (sum.size() > 1 || column.heading().point() != null ? "_" + (column.index() + 1) : "");
                columns.add(context.wiring().add(Wiring.quantity(own, unit), column));
            }
        }
        estimates = context.labels().estimatesOf(index);
    }

    private static Stream<String> unitsOf(TableColumn column, Vocabulary words) {
        Matcher behind = UNIT_BEHIND.matcher(column.cells().last());
        String inName = words.read(column.name()).unit();
        String below = words.read(
                        column.heading().text().substring(column.name().length()))
                .unit();
        return Stream.of(
                        inName,
                        below,
                        inName == null && below == null && behind.matches()
                                ? behind.group(1).toLowerCase(Locale.ROOT)
                                : null)
                .filter(Objects::nonNull);
    }

    /** The unit that holds for all rows, if one does. */
    @Nullable
    Unit unit() {
        return unit;
    }

    /** The unit as the row itself names it, in lower case. */
    @Nullable
    String unitIn(Row row, RowLabels.Register register, Vocabulary words) {
        String cell = unitCells == null ? null : row.optionalText(unitCells);
        if (cell != null) {
            return Objects.requireNonNullElse(words.read(cell).unit(), cell);
        }
        for (Phrase label : register.telling()) {
            if (label.unit() != null) {
                return label.unit();
            }
        }
        return null;
    }

    /** Null after a fault. */
    @Nullable
    Unit unit(Row row, @Nullable String written, Column anyOther) {
        Unit own = written == null ? unit : Unit.of(written);
        Column place = unitCells != null ? unitCells : columns.isEmpty() ? anyOther : columns.get(0);
        if (own == null) {
            row.fault(
                    place,
                    written == null
                            ? "names no unit; give --unit kWh, Wh, kW or W"
                            : FaultList.quote(written) + " is not kWh, Wh, kW or W");
        } else if (unit != null && own != unit) {
            row.fault(place, "is in " + own + ", but " + (stated ? "the heading says " : "--unit says ") + unit);
            return null;
        }
        return own;
    }

    /** NaN if it is missing. Of registers per period, one that is blank counted nothing. */
    double read(Row row, boolean signed) {
        if (columns.size() == 1) {
            return signed ? MeterRow.signed(row, columns.get(0)) : MeterRow.directed(row, columns.get(0));
        }
        BigDecimal sum = null;
        boolean whole = true;
        for (Column column : columns) {
            double value = signed ? MeterRow.signed(row, column) : MeterRow.directed(row, column);
            whole &= !Double.isNaN(value);
            if (!Double.isNaN(value)) {
                sum = BigDecimal.valueOf(value).add(sum == null ? BigDecimal.ZERO : sum);
            }
        }
        return sum == null || (!whole && Boolean.TRUE.equals(options.runningTotals())) ? Double.NaN : sum.doubleValue();
    }

    boolean isEstimated(Row row) {
        return estimates != null && estimates.test(row);
    }
}
