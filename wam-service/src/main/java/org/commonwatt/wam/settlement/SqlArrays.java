package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Passes many rows in one statement, as an array for each column. */
final class SqlArrays {
    private SqlArrays() {}

    static <T> String[] texts(List<T> rows, Function<T, @Nullable Object> column) {
        return rows.stream()
                .map(column)
                .map(value -> value instanceof BigDecimal exact ? exact.toPlainString() : Objects.toString(value, null))
                .toArray(String[]::new);
    }
}
