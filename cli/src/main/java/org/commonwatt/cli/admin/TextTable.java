package org.commonwatt.cli.admin;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.wire.Json;
import tools.jackson.databind.JsonNode;

/** JSON objects as aligned columns, headed by their fields' names in words. */
final class TextTable {
    private static final String BLANK = "-";

    private TextTable() {}

    static String of(List<?> items, String... fields) {
        if (items.isEmpty()) {
            return "None.\n";
        }
        List<List<String>> rows = new ArrayList<>();
        rows.add(Stream.of(fields)
                .map(field -> field.replaceAll("([A-Z])", " $1")
                        .toLowerCase(Locale.ROOT)
                        .replace(" kw", " kW"))
                .toList());
        for (Object item : items) {
            JsonNode json = Json.mapper().valueToTree(item);
            rows.add(Stream.of(fields).map(field -> cell(json.path(field))).toList());
        }
        int[] widths = IntStream.range(0, fields.length)
                .map(k ->
                        rows.stream().mapToInt(row -> row.get(k).length()).max().orElse(0))
                .toArray();
        return rows.stream()
                .map(row -> IntStream.range(0, fields.length)
                        .mapToObj(k ->
                                row.get(k) + " ".repeat(widths[k] - row.get(k).length()))
                        .collect(Collectors.joining("  "))
                        .stripTrailing())
                .collect(Collectors.joining("\n", "", "\n"));
    }

    /** Leaves out the columns that would be blank throughout. */
    static String sparse(List<JsonNode> items, String... fields) {
        return of(
                items,
                Stream.of(fields)
                        .filter(field -> items.stream()
                                .anyMatch(item -> !cell(item.path(field)).equals(BLANK)))
                        .toArray(String[]::new));
    }

    static String cell(JsonNode value) {
        if (value.isMissingNode() || value.isNull() || (value.isArray() && value.isEmpty())) {
            return BLANK;
        }
        if (value.isArray()) {
            return value.valueStream().map(TextTable::cell).collect(Collectors.joining(", "));
        }
        if (value.isBoolean()) {
            return value.asBoolean() ? "yes" : "no";
        }
        if (value.isFloatingPointNumber()) {
            return BigDecimal.valueOf(value.asDouble())
                    .round(new MathContext(9))
                    .setScale(9, RoundingMode.HALF_EVEN)
                    .stripTrailingZeros()
                    .toPlainString();
        }
        // These texts are untrusted, and must not send control characters to the terminal.
        return value.asString()
                .replaceAll("[\\p{Cc}\\p{Cf}]", "?")
                .replaceFirst("^(\\d{4}-\\d\\d-\\d\\dT[\\d:]{8})\\.\\d+Z$", "$1Z");
    }
}
