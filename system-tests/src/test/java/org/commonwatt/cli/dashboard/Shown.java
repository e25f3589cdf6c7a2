package org.commonwatt.cli.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;

/** Compares numbers on the screen with the API's, to the last digit that is shown. */
final class Shown {
    private Shown() {}

    static void assertNumber(String shown, JsonNode expected) {
        assertThat(expected.isNumber())
                .as("the API has a number for '%s'", shown)
                .isTrue();
        BigDecimal number = new BigDecimal(shown.split("\\s", 2)[0].replace(",", ""));
        double halfDigit = number.ulp().doubleValue() / 2 + 1e-12;
        assertThat(number.doubleValue()).as(shown).isCloseTo(expected.asDouble(), within(halfDigit));
    }

    /** The table has one row for each item, named in {@code keyColumn}, in any order. */
    static void assertTable(
            Screen screen,
            String caption,
            String keyColumn,
            Iterable<JsonNode> items,
            Function<JsonNode, String> key,
            Map<String, String> fieldByColumn) {
        Map<String, JsonNode> expected = new HashMap<>();
        items.forEach(item -> expected.put(key.apply(item), item));
        List<String> keys = screen.column(caption, keyColumn);
        assertThat(keys).as(caption).isNotEmpty().containsExactlyInAnyOrderElementsOf(expected.keySet());
        fieldByColumn.forEach((column, field) -> {
            List<String> cells = screen.column(caption, column);
            for (int row = 0; row < keys.size(); row++) {
                assertNumber(
                        cells.get(row),
                        Objects.requireNonNull(expected.get(keys.get(row))).path(field));
            }
        });
    }

    static Function<JsonNode, String> by(String field) {
        return item -> item.get(field).asString();
    }
}
