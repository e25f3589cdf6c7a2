package org.commonwatt.wam.meterfile;

import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.ForeignTable;
import org.jspecify.annotations.Nullable;

/** The columns of one file and what they mean. Whatever is in doubt is a fault that names the option for it. */
final class MeterColumns {
    private final Map<ColumnRole, Column> columns = new EnumMap<>(ColumnRole.class);
    private final Map<Column, List<Integer>> cells = new LinkedHashMap<>();
    private final FaultList faults = new FaultList();
    private final ForeignTable table;
    private final MeterOptions options;
    private final Map<ColumnRole, Integer> at;
    private boolean netIsExport;

    MeterColumns(ForeignTable table, MeterOptions options) {
        this.table = table;
        this.options = options;
        at = ColumnFinder.in(table, options);
        Integer prosumer = at.get(ColumnRole.PROSUMER);
        if (prosumer != null) {
            add(ColumnRole.PROSUMER, Column.text("prosumer"), List.of(prosumer));
        } else if (options.prosumer() == null) {
            fault("no column says whose readings these are; give --prosumer or --prosumer-column");
        }
        addTimes();
        addValues();
        faults.throwIfAny();
    }

    /** The file's column for this role. A time column has become the start or the end. */
    @Nullable
    Column of(ColumnRole role) {
        return columns.get(role);
    }

    Map<Column, List<Integer>> cells() {
        return cells;
    }

    boolean netIsExport() {
        return netIsExport;
    }

    private void addTimes() {
        Integer date = at.get(ColumnRole.DATE);
        boolean bounded = at.containsKey(ColumnRole.START) || at.containsKey(ColumnRole.END);
        if (!bounded) {
            Integer time = at.getOrDefault(ColumnRole.TIME, date);
            if (time == null) {
                fault("no column is known to hold the time; give --time-column, --start-column or --end-column; "
                        + ColumnFinder.listed(table.headings()));
            } else if (options.stamp() == null) {
                fault(heading(time) + " may mark the start or the end of a reading; give --stamp start or --stamp end");
            } else {
                addTime(
                        options.stamp().equalsIgnoreCase("end") ? ColumnRole.END : ColumnRole.START,
                        time.equals(date) ? null : date,
                        time);
            }
            return;
        }
        for (ColumnRole role : List.of(ColumnRole.START, ColumnRole.END)) {
            Integer time = at.get(role);
            if (time != null) {
                addTime(role, date, time);
                if (at.containsKey(ColumnRole.START) != at.containsKey(ColumnRole.END)
                        && options.stamp() != null
                        && !options.stamp().equalsIgnoreCase(role.word())) {
                    fault(heading(time) + " is the " + role.word()
                            + ", but --stamp says otherwise; to overrule the heading, add --time-column " + (time + 1));
                }
            }
        }
    }

    private void addTime(ColumnRole role, @Nullable Integer date, int time) {
        add(role, Column.time(role.word()), date == null ? List.of(time) : List.of(date, time));
    }

    private void addValues() {
        boolean directed = at.containsKey(ColumnRole.IMPORT) || at.containsKey(ColumnRole.EXPORT);
        Integer net = at.get(ColumnRole.NET);
        if (directed) {
            if (options.netColumn() != null) {
                faults.add("--net-column", "does not go with --import-column or --export-column");
            }
            addValue(ColumnRole.IMPORT);
            addValue(ColumnRole.EXPORT);
        } else if (net == null) {
            fault("no column is known to hold the readings; give --import-column, --export-column or --net-column; "
                    + ColumnFinder.listed(table.headings()));
        } else {
            addValue(ColumnRole.NET);
            String positive = options.netPositive() != null
                    ? "net" + options.netPositive()
                    : ColumnRole.bare(table.headings().get(net));
            netIsExport = positive.equalsIgnoreCase("netexport");
            if (!netIsExport && !positive.equalsIgnoreCase("netimport")) {
                fault(
                        heading(net)
                                + " does not say which direction is positive; give --net-positive import or --net-positive export");
            }
        }
    }

    private void addValue(ColumnRole role) {
        Integer index = at.get(role);
        if (index == null) {
            return;
        }
        String written = ColumnRole.unitOf(table.headings().get(index));
        String unit = options.unit() == null ? written : options.unit().toLowerCase(Locale.ROOT);
        if (unit == null) {
            fault(heading(index) + " names no unit; give --unit kWh, Wh, kW or W");
        } else if (written != null && !written.matches("k?wh?")) {
            fault(heading(index) + " is not in kWh, Wh, kW or W");
        } else if (written != null && !written.equals(unit)) {
            fault(heading(index) + " names another unit than --unit " + options.unit());
        } else {
            add(role, Column.number(role.word() + "_" + unit), List.of(index));
        }
    }

    private void add(ColumnRole role, Column column, List<Integer> indexes) {
        columns.put(role, column);
        cells.put(column, indexes);
    }

    private String heading(int index) {
        return "column " + FaultList.quote(table.headings().get(index));
    }

    private void fault(String cause) {
        faults.add(table.place(), cause);
    }
}
