package org.commonwatt.prices.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.commonwatt.table.ForeignTable;

/**
 * A column of a table, with a look at its first rows.
 *
 * @param heading with any row of units below it
 * @param cells those that hold something
 */
record SampledColumn(int index, String heading, List<String> cells) {
    /** What portals write where there is no price. */
    private static final Pattern NOTHING = Pattern.compile("(?i)|[-–—]+|#?n/?[ae]|n\\.a\\.|nan|null|none");

    private static final Pattern NUMBER =
            Pattern.compile("[-+−$€£ ]{0,3}[.,]?\\d[\\d.,'’\\h]*([eE][-+]?\\d+)?\\D{0,9}");

    static List<SampledColumn> of(ForeignTable table) {
        List<List<String>> rows = table.rowsBelow();
        List<SampledColumn> columns = new ArrayList<>();
        for (String name : table.headings()) {
            int index = columns.size();
            String heading = rows.stream()
                    .takeWhile(SampledColumn::holdsNoData)
                    .map(row -> index < row.size() ? " " + row.get(index) : "")
                    .collect(Collectors.joining("", name, ""));
            List<String> cells = rows.stream()
                    .dropWhile(SampledColumn::holdsNoData)
                    .filter(row -> index < row.size() && !isNothing(row.get(index)))
                    .map(row -> row.get(index))
                    .toList();
            columns.add(new SampledColumn(index, heading.strip(), cells));
        }
        return columns;
    }

    private static boolean holdsNoData(List<String> row) {
        return row.stream().noneMatch(cell -> isNumber(cell) || TimeText.hasDate(cell));
    }

    static boolean isNothing(String cell) {
        return NOTHING.matcher(cell).matches();
    }

    static boolean isNumber(String cell) {
        return NUMBER.matcher(cell).matches();
    }

    /** By most of its cells, so that a faulty one is reported as that. */
    boolean holds(Predicate<String> kind) {
        return 2 * cells.stream().filter(kind).count() > cells.size();
    }

    boolean means(Meaning meaning) {
        return meaning.isIn(heading);
    }
}
