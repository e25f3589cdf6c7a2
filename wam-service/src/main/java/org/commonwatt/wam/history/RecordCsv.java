package org.commonwatt.wam.history;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.commonwatt.table.TableWriter;
import org.commonwatt.web.CsvAnswer;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;

/** Writes records as CSV: a column for each component, in snake case, with those of a nested record spread out. */
final class RecordCsv {
    private RecordCsv() {}

    static <T extends Record> void write(HttpServletResponse response, String name, Class<T> type, Stream<T> rows) {
        List<JsonPointer> columns = columns(type, JsonPointer.empty()).toList();
        String[] header = columns.stream()
                .map(column -> column.toString()
                        .substring(1)
                        .replace('/', '_')
                        .replaceAll("([A-Z])", "_$1")
                        .toLowerCase(Locale.ROOT))
                .toArray(String[]::new);
        try {
            // Not closed on a failure, so that the container breaks the connection and half a file is not taken for
            // all.
            TableWriter csv = new TableWriter(CsvAnswer.open(response, name + ".csv"), header);
            rows.map(Json.mapper()::<JsonNode>valueToTree)
                    .forEachOrdered(row -> csv.inertRow(
                            columns.stream().map(column -> cell(row.at(column))).toArray()));
            csv.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Stream<JsonPointer> columns(Class<?> type, JsonPointer path) {
        return type.isRecord()
                ? Arrays.stream(type.getRecordComponents())
                        .flatMap((RecordComponent part) -> columns(part.getType(), path.appendProperty(part.getName())))
                : Stream.of(path);
    }

    private static @Nullable Object cell(JsonNode value) {
        return value.isMissingNode() ? null : value.isNumber() ? value.numberValue() : value.asString();
    }
}
