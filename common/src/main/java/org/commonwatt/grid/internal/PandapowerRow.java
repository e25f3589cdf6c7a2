package org.commonwatt.grid.internal;

import java.util.Map;
import java.util.Set;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.TableWriter;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/** One element of a pandapower network. Columns are asked for by today's names, and come in today's units. */
final class PandapowerRow {
    private static final Map<String, String> VERSION_1_NAMES = Map.of(
            "vk_percent", "vsc_percent",
            "vkr_percent", "vscr_percent",
            "tap_side", "tp_side",
            "tap_pos", "tp_pos",
            "tap_neutral", "tp_mid",
            "tap_step_percent", "tp_st_percent",
            "tap_step_degree", "tp_st_degree",
            "tap_phase_shifter", "tp_phase_shifter",
            "max_i_ka", "imax_ka");

    private final String tablePlace;
    private final String table;
    private final String index;
    private final Map<String, JsonNode> cells;
    private final boolean version1;

    PandapowerRow(String tablePlace, String table, String index, Map<String, JsonNode> cells, boolean version1) {
        this.tablePlace = tablePlace;
        this.table = table;
        this.index = index;
        this.cells = cells;
        this.version1 = version1;
    }

    String index() {
        return index;
    }

    /** Such as {@code line 12}. */
    String name() {
        return table + " " + index;
    }

    Set<String> columns() {
        return cells.keySet();
    }

    boolean has(String column) {
        return cells.containsKey(written(column));
    }

    boolean inService() {
        return flag("in_service", true);
    }

    boolean flag(String column, boolean byDefault) {
        JsonNode cell = cell(column);
        return cell.isBoolean() ? cell.booleanValue() : number(column, byDefault ? 1 : 0) != 0;
    }

    /** Empty if it is blank. */
    String text(String column) {
        return cell(column).isString() ? cell(column).asString() : "";
    }

    /** The index of another element. */
    String reference(String column) {
        double value = number(column);
        return value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
    }

    double number(String column) {
        double value = number(column, Double.NaN);
        if (!Double.isFinite(value)) {
            throw fault(written(column) + " is missing, or not a finite number");
        }
        return value;
    }

    double positive(String column) {
        double value = number(column);
        if (value <= 0) {
            throw fault(written(column) + " must be above 0, not " + TableWriter.number(value));
        }
        return value;
    }

    /** A multiplier such as {@code parallel}, which is 1 where it is blank. */
    double factor(String column) {
        return Double.isNaN(number(column, Double.NaN)) ? 1 : positive(column);
    }

    double number(String column, double byDefault) {
        JsonNode cell = cell(column);
        if (cell.isMissingNode() || cell.isNull()) {
            return byDefault;
        }
        if (!cell.isNumber()) {
            throw fault(written(column) + " must be a number, not " + FaultList.quote(cell.toString()));
        }
        double value = cell.doubleValue();
        boolean inKilo = !written(column).equals(column) && !VERSION_1_NAMES.containsKey(column);
        return Double.isNaN(value) ? byDefault : inKilo ? value / 1000 : value;
    }

    String place() {
        return tablePlace + " " + index + (text("name").isEmpty() ? "" : " " + FaultList.quote(text("name")));
    }

    BadInputException fault(String cause) {
        return new BadInputException(place(), cause);
    }

    private JsonNode cell(String column) {
        return cells.getOrDefault(written(column), MissingNode.getInstance());
    }

    private String written(String column) {
        return !version1 || cells.containsKey(column)
                ? column
                : VERSION_1_NAMES.getOrDefault(column, column.replaceFirst("_m(w|var|va)$", "_k$1"));
    }
}
