package org.commonwatt.prices.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.market.BadInputException;
import org.commonwatt.prices.internal.TableTimes.Written;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.ForeignTable;
import org.commonwatt.table.Row;
import org.jspecify.annotations.Nullable;

/** Reads a table's rows, once its columns are known: each price, and the text of its times. */
final class PriceRows {
    private static final Column PRICE = Column.number("price");

    private final Map<String, Column> columns = new HashMap<>();
    private final Map<String, List<Written>> bySeries = new LinkedHashMap<>();
    private final Map<String, Integer> skipped = new LinkedHashMap<>();
    private final String place;
    private final boolean numbered;
    private final PriceUnit unit;
    private boolean hasHourZero;

    PriceRows(ForeignTable table, Map<String, SampledColumn> roles, boolean numbered, PriceUnit unit) {
        this.numbered = numbered;
        this.unit = unit;
        place = table.place();
        Map<Column, List<Integer>> cells = new LinkedHashMap<>();
        roles.forEach((role, found) -> {
            Column column = role.equals(PRICE.name()) ? PRICE : Column.text(role);
            columns.put(role, column);
            cells.put(column, List.of(found.index()));
        });
        if (table.hasMoreRowsThan(PriceFile.MAX_PRICES, cells)) {
            throw new BadInputException(place, "has more than " + PriceFile.MAX_PRICES + " rows; split it");
        }
        table.read(cells, this::add);
    }

    static boolean isUnitOrCurrency(String cell) {
        return PriceUnit.in(cell) != null || (cell.length() <= 4 && PriceUnit.moneyIn(cell) != null);
    }

    private void add(Row row) {
        String lead = cell(row, "date") + " " + cell(row, "time");
        String value = cell(row, "price");
        boolean blank = SampledColumn.isNothing(value);
        if (!lead.matches(".*\\d\\d.*") && (blank || (bySeries.isEmpty() && !SampledColumn.isNumber(value)))) {
            return;
        }
        if (!TimeText.hasDate(lead.strip()) && (Meaning.STATISTIC.isIn(lead) || lead.matches("(?i) ?(total|sum).*"))) {
            skipped.merge("rows of statistics", 1, Integer::sum);
            return;
        }
        if (cell(row, "sequence").matches(".*[2-9].*")) {
            skipped.merge("rows of an auction other than the coupled one, such as that of EXAA", 1, Integer::sum);
            return;
        }
        double number =
                blank ? 0 : PriceUnit.in(withoutNumber(value)) == null ? row.number(PRICE) : withUnit(row, value);
        if (blank) {
            skipped.merge("rows without a price", 1, Integer::sum);
        } else {
            checkUnit(row);
        }
        String time = row.text(column("time"));
        if (numbered && !time.matches("\\d{1,3}")) {
            row.fault(column("time"), FaultList.quote(time) + " is not the number of an hour or a period");
        }
        if (row.isSound()) {
            bySeries.computeIfAbsent(cell(row, "series"), name -> new ArrayList<>())
                    .add(written(row, time, blank ? null : unit.perKwh(number)));
        }
    }

    private Written written(Row row, String time, @Nullable Double perKwh) {
        String date = TimeText.dateOf(cell(row, "date"));
        if (numbered) {
            hasHourZero |= Integer.parseInt(time) == 0;
            return new Written(row.line(), date, "", Integer.parseInt(time), perKwh);
        }
        List<String> ends = TimeText.ends(TimeText.withoutPass(time));
        String start = (date + " " + ends.get(0)).strip();
        String end = TimeText.endAfter(start, ends.size() == 2 ? ends.get(1) : TimeText.withoutPass(cell(row, "end")));
        // A column of marks is for the starts alone, so the lengths then come from the neighbours.
        String mark = cell(row, "zone");
        return new Written(
                row.line(), (start + " " + mark).strip(), end.isEmpty() || mark.isEmpty() ? end : "", 0, perKwh);
    }

    static String withoutNumber(String cell) {
        return cell.replaceFirst("^[-+]?\\d+([.,]\\d+)?", "");
    }

    /** A spreadsheet saves its number format too: "8,55 ct/kWh". Only a price per MWh can run into thousands. */
    private double withUnit(Row row, String cell) {
        String own = withoutNumber(cell);
        String number = cell.substring(0, cell.length() - own.length());
        if (number.isEmpty()
                || number.length() > 30
                || own.matches(".*\\d.*")
                || (unit.name().endsWith("MWh") && number.matches("[-+]?[1-9]\\d{0,2}[.,]\\d{3}"))
                || !unit.agreesWith(PriceUnit.of(own, place))) {
            row.fault(PRICE, FaultList.quote(cell) + " is not a plain number in " + unit.name());
            return Double.NaN;
        }
        return Double.parseDouble(number.replace(',', '.'));
    }

    private void checkUnit(Row row) {
        String cell = cell(row, "unit");
        PriceUnit own = PriceUnit.in(cell);
        PriceUnit money = PriceUnit.moneyIn(cell);
        if (!cell.isEmpty() && !(own != null ? unit.agreesWith(own) : money != null && unit.sharesCurrency(money))) {
            row.fault(column("unit"), FaultList.quote(cell) + " does not fit the table's unit, " + unit.name());
        }
    }

    /** Whether rows are numbered from 1 in each day. Hours that begin with 0 are those of the clock. */
    boolean areCountedFromOne() {
        return numbered && !hasHourZero;
    }

    List<Written> ofOneSeries(PriceOptions options, List<String> passedOver) {
        skipped.forEach((what, count) -> passedOver.add(what + ": " + count));
        List<Written> rows =
                bySeries.getOrDefault(SeriesChoice.of(bySeries.keySet(), options, place, passedOver), List.of());
        return numbered && hasHourZero
                ? rows.stream()
                        .map(row ->
                                new Written(row.line(), row.time() + " " + row.number() + ":00", "", 0, row.perKwh()))
                        .toList()
                : rows;
    }

    private Column column(String role) {
        return Objects.requireNonNull(columns.get(role));
    }

    private String cell(Row row, String role) {
        return columns.containsKey(role) ? Objects.toString(row.optionalText(column(role)), "") : "";
    }
}
