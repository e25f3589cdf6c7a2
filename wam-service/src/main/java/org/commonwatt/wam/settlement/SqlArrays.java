package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.util.Collection;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Passes many rows in one statement, as an array for each column. */
final class SqlArrays {
    private SqlArrays() {}

    static <T> String[] texts(Collection<T> rows, Function<T, @Nullable Object> column) {
        return rows.stream()
                .map(column)
                .map(value -> value instanceof BigDecimal exact ? exact.toPlainString() : Objects.toString(value, null))
                .toArray(String[]::new);
    }

    /** An array as text, for a column whose cells are arrays themselves. */
    static <T> String literal(Collection<T> rows, Function<T, @Nullable Object> column) {
        return Stream.of(texts(rows, column))
                .map(text ->
                        text == null ? "NULL" : '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"')
                .collect(Collectors.joining(",", "{", "}"));
    }

    static String literal(long[] values) {
        StringBuilder text = new StringBuilder("{");
        for (int k = 0; k < values.length; k++) {
            text.append(k == 0 ? "" : ",").append(values[k]);
        }
        return text.append('}').toString();
    }
}
