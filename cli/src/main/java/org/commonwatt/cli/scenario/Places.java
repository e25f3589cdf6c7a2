package org.commonwatt.cli.scenario;

import java.util.HashMap;
import java.util.Map;
import org.commonwatt.table.Column;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Row;

/** Turns the paths of {@link Market#faults()}, such as {@code lines[3].limitKw}, into files, lines and columns. */
public final class Places {
    private final Map<String, String> byPath = new HashMap<>();

    public void put(String path, String place) {
        byPath.put(path, place);
    }

    /** Records that the element at {@code path} came from {@code row}, and each of its fields from a column. */
    public void put(String path, InputFile file, Row row, Map<String, Column> fields) {
        put(path, file.place(row.line()));
        fields.forEach((field, column) -> put(path + "." + field, file.place(row.line(), column)));
    }

    public String of(String path) {
        String known = path;
        while (!byPath.containsKey(known) && known.contains(".")) {
            known = known.substring(0, known.lastIndexOf('.'));
        }
        return byPath.getOrDefault(known, path);
    }
}
