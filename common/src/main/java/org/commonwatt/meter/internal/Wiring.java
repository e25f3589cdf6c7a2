package org.commonwatt.meter.internal;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.commonwatt.table.Column;
import org.jspecify.annotations.Nullable;

/** Tells the table reader where the columns of one block stand. */
final class Wiring {
    final Map<Column, List<Integer>> cells = new LinkedHashMap<>();
    final Map<Column, UnaryOperator<String>> rewrites = new HashMap<>();

    Column add(Column column, TableColumn at) {
        cells.put(column, List.of(at.index()));
        return column;
    }

    /** A text that a row may lack. */
    Column label(String name, TableColumn at) {
        return add(Column.text(name + "_" + (at.index() + 1)).optional(), at);
    }

    /** A number, which may have its unit behind it. */
    static Column quantity(String name, @Nullable Unit unit) {
        return Column.number(name + (unit == null ? "" : "_" + unit.toString().toLowerCase(Locale.ROOT)));
    }
}
