package org.commonwatt.cli.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.table.TableWriter;
import org.jspecify.annotations.Nullable;

/**
 * The numbers of one CSV file. Charts name its columns, so they can show nothing that the file lacks.
 *
 * @param rows of text, numbers and nulls for blanks
 */
record Table(String file, List<String> columns, List<List<@Nullable Object>> rows) {
    static Table of(String file, String... columns) {
        return new Table(file, List.of(columns), new ArrayList<>());
    }

    /** A number that is not finite becomes a blank. */
    void add(@Nullable Object... cells) {
        List<@Nullable Object> row = new ArrayList<>(cells.length);
        for (Object cell : cells) {
            row.add(cell instanceof Double value && !Double.isFinite(value) ? null : cell);
        }
        rows.add(row);
    }

    void writeTo(Path folder) throws IOException {
        try (TableWriter csv = TableWriter.create(folder.resolve(file), columns.toArray(String[]::new))) {
            for (List<@Nullable Object> row : rows) {
                csv.inertRow(row.toArray());
            }
        }
    }
}
