package org.commonwatt.table;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;

/**
 * The row that names a table's columns, and the separator under which it does.
 *
 * @param chosen the cells of columns that are not found by name; a date's and a clock's make one time
 */
record Header(char separator, long line, List<String> names, Map<Column, List<Integer>> chosen) {
    static final int HEAD_CHARS = 1 << 16;
    static final int MAX_ROWS_ABOVE = 100;
    private static final Pattern DECLARED_SEPARATOR = Pattern.compile("(?i)\"?sep=([^\"\\r\\n])");

    /** Finds the first row of {@code head} that names the most columns, and checks that it serves. */
    static Header find(InputFile file, String head, List<Column> columns) throws IOException {
        String separators = separators(head);
        Set<String> keys = columns.stream().map(c -> Spelling.key(c.name())).collect(Collectors.toSet());
        Header best = null;
        long maxNamed = 0;
        for (int s = 0; s < separators.length(); s++) {
            try (CsvReader<CsvRecord> rows = Cells.split(new StringReader(head), separators.charAt(s))) {
                for (CsvRecord row : rows.stream().limit(MAX_ROWS_ABOVE + 1).toList()) {
                    List<String> names = Cells.all(row);
                    long named = names.stream()
                            .map(Spelling::key)
                            .distinct()
                            .filter(keys::contains)
                            .count();
                    if (named > maxNamed) {
                        maxNamed = named;
                        best = new Header(separators.charAt(s), row.getStartingLineNumber(), names, Map.of());
                    }
                }
            }
        }
        if (best == null) {
            String wanted =
                    columns.stream().filter(Column::required).map(Column::name).collect(Collectors.joining(", "));
            String first = head.strip().lines().findFirst().orElse("");
            throw new BadInputException(
                    file.name(),
                    (first.isEmpty() ? "is empty" : "starts with " + FaultList.quote(first) + " and has no header")
                            + "; it needs a row that names the columns " + wanted);
        }
        BadInputException.throwIfAny(best.faults(file.place(best.line), columns, keys));
        return best;
    }

    static String separators(String head) {
        Matcher declared = DECLARED_SEPARATOR.matcher(head);
        return (declared.lookingAt() ? declared.group(1) : "") + ",;\t|";
    }

    /** Where the date stands, if {@code column} holds only the time of day; else -1. */
    int dateIndexOf(Column column) {
        List<Integer> cells = chosen.getOrDefault(column, List.of());
        return cells.size() == 2 ? cells.get(0) : -1;
    }

    /** Where {@code column} stands; -1 if it is absent. */
    int indexOf(Column column) {
        List<Integer> cells = chosen.get(column);
        if (cells != null) {
            return cells.get(cells.size() - 1);
        }
        return keys().indexOf(Spelling.key(column.name()));
    }

    private List<String> keys() {
        return names.stream().map(Spelling::key).toList();
    }

    private List<Fault> faults(String place, List<Column> columns, Set<String> known) {
        List<Fault> faults = new ArrayList<>();
        List<String> absent =
                columns.stream().filter(c -> indexOf(c) < 0).map(Column::name).toList();
        Set<String> suggested = new HashSet<>();
        for (String name : names) {
            if (!known.contains(Spelling.key(name))) {
                Spelling.closest(name, absent).ifPresent(meant -> {
                    suggested.add(meant);
                    faults.add(new Fault(
                            place, "unknown column " + FaultList.quote(name) + "; did you mean " + meant + "?"));
                });
            }
        }
        for (Column column : columns) {
            int count = Collections.frequency(keys(), Spelling.key(column.name()));
            if (count > 1) {
                faults.add(new Fault(place, "column " + column.name() + " appears " + count + " times"));
            } else if (count == 0 && column.required() && !suggested.contains(column.name())) {
                faults.add(new Fault(place, "column " + column.name() + " is missing"));
            }
        }
        return faults;
    }
}
