package org.commonwatt.table;

import de.siegmar.fastcsv.reader.CsvRecord;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Which rows of one table hold data, and whether their cells line up with the header. */
final class RowLayout {
    private static final Pattern TOTAL = Pattern.compile(
            "(?i)(grand )?(totals?|sum|summe|gesamt|gesamtsumme|totaal|totale|somme|suma|soma)( ?\\(\\w+\\))?:?");
    private static final Pattern MIDNIGHT = Pattern.compile("[ T]0?0:00(:00)?$");
    private static final Pattern DATED = Pattern.compile("\\d+[-./]\\d+[-./]\\d+[ T]");

    private final Header header;
    private final List<Column> columns;
    private final Map<Column, UnaryOperator<String>> rewrites;
    private final Map<String, Integer> positions = new HashMap<>();
    private final int[] indexes;
    private final int[] dateIndexes;
    private final int neededWidth;
    private final int namedWidth;
    private int firstWidth;

    RowLayout(Header header, List<Column> columns, Map<Column, UnaryOperator<String>> rewrites) {
        this.rewrites = rewrites;
        this.header = header;
        this.columns = columns;
        IntStream.range(0, columns.size())
                .forEach(c -> positions.putIfAbsent(columns.get(c).name(), c));
        indexes = columns.stream().mapToInt(header::indexOf).toArray();
        dateIndexes = columns.stream().mapToInt(header::dateIndexOf).toArray();
        neededWidth = IntStream.range(0, indexes.length)
                        .filter(c -> !isAside(columns.get(c)))
                        .map(c -> indexes[c])
                        .max()
                        .orElse(0)
                + 1;
        namedWidth = IntStream.range(0, header.names().size())
                        .filter(k -> !header.names().get(k).isEmpty())
                        .max()
                        .orElse(0)
                + 1;
    }

    /** A column of someone else's table that a row can do without. */
    private boolean isAside(Column column) {
        return !column.required() && header.chosen().containsKey(column);
    }

    /** Where {@code column} stands; -1 if the file lacks it. */
    int indexOf(Column column) {
        return indexes[positionOf(column)];
    }

    private int positionOf(Column column) {
        Integer position = positions.get(column.name());
        if (position == null) {
            throw new IllegalArgumentException(column.name() + " is not one of the table's columns");
        }
        return position;
    }

    /** The text of {@code column} in this row, after its date if that has a cell of its own. */
    String cell(CsvRecord row, Column column) {
        String cell = Cells.at(row, indexOf(column));
        UnaryOperator<String> rewrite = rewrites.isEmpty() || cell.isEmpty() ? null : rewrites.get(column);
        cell = rewrite == null ? cell : rewrite.apply(cell);
        if (!hasDateCell(column) || cell.isEmpty() || DATED.matcher(cell).lookingAt()) {
            return cell;
        }
        // A spreadsheet may add midnight to a plain date.
        return MIDNIGHT.matcher(Cells.at(row, dateIndexes[positionOf(column)])).replaceFirst("") + " " + cell;
    }

    /** Whether the date may be that of the period's start, so that an end past midnight lies on the next day. */
    boolean hasDateApart(Column column) {
        return hasDateCell(column) || rewrites.containsKey(column);
    }

    private boolean hasDateCell(Column column) {
        return column.kind() == Column.Kind.TIME && dateIndexes[positionOf(column)] >= 0;
    }

    boolean holdsData(CsvRecord row) {
        return row.getStartingLineNumber() > header.line()
                && !isNote(row)
                && !isBlankOrUnits(row)
                && !repeatsHeader(row)
                && !isTotal(row);
    }

    /** Why this row's cells may have slipped into the wrong columns, if they may have. */
    @Nullable
    String misfit(CsvRecord row) {
        int width = row.getFieldCount();
        for (int k = 0; k < width; k++) {
            if (swallowsRows(row.getField(k))) {
                return "a quote opens at " + FaultList.quote(row.getField(k)) + " and is not closed on this line";
            }
        }
        if (width < neededWidth) {
            return counts(row) + "; a blank cell still needs its separator";
        }
        boolean commas = header.separator() == ',';
        String advice = commas ? "; put quotes around a value that holds a comma" : "";
        for (int k = namedWidth; k < width; k++) {
            String cell = Cells.at(row, k);
            if (!cell.isEmpty() && (k >= header.names().size() || Character.isDigit(cell.charAt(0)))) {
                return FaultList.quote(cell) + " stands beyond the header's last column" + advice;
            }
        }
        // An export ends every row with a spare comma or none. One row alone does so when a decimal comma split a cell.
        firstWidth = firstWidth == 0 ? width : firstWidth;
        if (commas
                && width != firstWidth
                && Math.max(width, firstWidth) > header.names().size()) {
            return counts(row) + " and the first row " + firstWidth + advice;
        }
        return null;
    }

    private String counts(CsvRecord row) {
        return FaultList.quote(String.join(String.valueOf(header.separator()), row.getFields())) + " has "
                + row.getFieldCount() + " cells, but the header has " + namedWidth;
    }

    private boolean swallowsRows(String cell) {
        return (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
                && cell.lines()
                        .skip(1)
                        .anyMatch(line -> line.chars()
                                        .filter(c -> c == header.separator())
                                        .count()
                                >= namedWidth - 1);
    }

    private boolean isNote(CsvRecord row) {
        String first = Cells.at(row, 0);
        return row.getFieldCount() == 1 && (first.startsWith("```") || (first.startsWith("#") && neededWidth > 1));
    }

    /** A row of units is skipped only if they are the right ones, so that MW is never read as kW. */
    private boolean isBlankOrUnits(CsvRecord row) {
        for (int c = 0; c < indexes.length; c++) {
            String cell = Cells.at(row, indexes[c]);
            Column column = columns.get(c);
            if (!cell.isEmpty()
                    && !cell.equals("-")
                    && (column.numeric() || !isAside(column))
                    && !(column.numeric()
                            && column.withoutUnit(cell.replaceAll("[-()\\[\\]]", ""))
                                    .isEmpty())) {
                return false;
            }
        }
        // Text in an extra column alone may be a row whose cells slipped, unless the row is as wide as the header.
        return row.getFieldCount() >= neededWidth || Cells.all(row).stream().allMatch(String::isEmpty);
    }

    /** As files that were joined end to end have. */
    private boolean repeatsHeader(CsvRecord row) {
        return namedWidth > 1
                && Cells.at(row, 0).equals(header.names().get(0))
                && Cells.all(row).equals(header.names());
    }

    private static boolean saysTotal(String cell) {
        return !cell.isEmpty()
                && !Character.isDigit(cell.charAt(0))
                && TOTAL.matcher(cell).matches();
    }

    /** A row that is called Total and lacks an id or a time, so that it cannot be data. */
    private boolean isTotal(CsvRecord row) {
        for (int c = 0; c < indexes.length; c++) {
            if (columns.get(c).kind() == Column.Kind.TIME && saysTotal(Cells.at(row, indexes[c]))) {
                return true;
            }
            if (columns.get(c).required()
                    && !columns.get(c).numeric()
                    && Cells.at(row, indexes[c]).isEmpty()) {
                return saysTotal(Cells.at(row, 0));
            }
        }
        return false;
    }
}
