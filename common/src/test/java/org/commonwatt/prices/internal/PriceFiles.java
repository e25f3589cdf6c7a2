package org.commonwatt.prices.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.InputFile;
import org.commonwatt.wire.Json;

/** Reads a text as a price file, with options written as the members of a JSON object. */
final class PriceFiles {
    private PriceFiles() {}

    static PriceFile read(String text, String... options) {
        return PriceFile.read(
                InputFile.of("file", text.getBytes(StandardCharsets.UTF_8)),
                Json.read("{" + String.join(",", options).replace('\'', '"') + "}", PriceOptions.class),
                null,
                null);
    }

    /** Each price as its start and end in UTC, and its value: {@code 22:00-23:00 0.08}. */
    static List<String> prices(String text, String... options) {
        return read(text, options).prices().stream()
                .map(price -> price.start().toString().substring(11, 16) + "-"
                        + (price.end() == null ? "" : price.end().toString().substring(11, 16)) + " " + price.perKwh())
                .toList();
    }

    static void assertRefused(String cause, String text, String... options) {
        assertThatThrownBy(() -> read(text, options))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }
}
