package org.commonwatt.cli.study;

import java.util.List;
import java.util.Map;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * One chart of a section's table, as report.js draws it.
 *
 * @param reading how to read it
 * @param values the columns to draw, each with its name in the legend
 * @param seriesBy a column whose values each get a series of their own
 * @param only the values that rows must have in these columns
 * @param marks values of y at which a labelled rule is drawn
 */
record Chart(
        Kind kind,
        String title,
        String reading,
        Axis x,
        Axis y,
        List<Value> values,
        @Nullable String seriesBy,
        Map<String, String> only,
        List<Mark> marks) {
    enum Kind {
        LINE,
        DOTS,
        BARS,
        STACK
    }

    enum Scale {
        LINEAR,
        LOG,
        COUNT,
        NAMES
    }

    /**
     * A column with a label that gives its unit.
     *
     * @param window the axis reaches no further than this
     */
    record Axis(
            String column,
            String label,
            Scale scale,
            @Nullable PriceRange window) {
        Axis(String column, String label, Scale scale) {
            this(column, label, scale, null);
        }
    }

    record Value(String column, String name) {}

    record Mark(String name, double value) {}

    static Chart of(Kind kind, String title, String reading, Axis x, Axis y) {
        return new Chart(kind, title, reading, x, y, List.of(new Value(y.column(), title)), null, Map.of(), List.of());
    }

    Chart showing(Value... columns) {
        return new Chart(kind, title, reading, x, y, List.of(columns), seriesBy, only, marks);
    }

    Chart by(String column) {
        return new Chart(kind, title, reading, x, y, values, column, only, marks);
    }

    Chart where(String column, String value) {
        return new Chart(kind, title, reading, x, y, values, seriesBy, Map.of(column, value), marks);
    }

    Chart withTariff(@Nullable Tariff utility) {
        return utility == null
                ? this
                : new Chart(
                        kind,
                        title,
                        reading,
                        x,
                        y,
                        values,
                        seriesBy,
                        only,
                        List.of(new Mark("buy", utility.buyPrice()), new Mark("sell", utility.sellPrice())));
    }
}
