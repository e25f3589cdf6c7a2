package org.commonwatt.table;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.Reader;
import java.util.List;
import java.util.stream.IntStream;

/** Splits text into cells, and strips invisible characters. */
final class Cells {
    private Cells() {}

    /** Lenient, since titles and notes have any shape; {@link RowLayout} judges the rows that hold data. */
    static CsvReader<CsvRecord> split(Reader text, char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                // It reads no comments, but refuses a separator that is also its sign for them.
                .commentCharacter(separator == '#' ? '!' : '#')
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(true)
                .ofCsvRecord(text);
    }

    /** A cell's trimmed text; empty if the row has no such cell. */
    static String at(CsvRecord row, int index) {
        if (index < 0 || index >= row.getFieldCount()) {
            return "";
        }
        String cell = row.getField(index);
        int from = 0;
        int to = cell.length();
        while (from < to && isInvisible(cell.charAt(from))) {
            from++;
        }
        while (to > from && isInvisible(cell.charAt(to - 1))) {
            to--;
        }
        // A space after the separator hides the opening quote from the parser.
        if (from > 0 && to - from >= 2 && cell.charAt(from) == '"' && cell.charAt(to - 1) == '"') {
            return cell.substring(from + 1, to - 1).replace("\"\"", "\"").strip();
        }
        return cell.substring(from, to);
    }

    static List<String> all(CsvRecord row) {
        return IntStream.range(0, row.getFieldCount()).mapToObj(k -> at(row, k)).toList();
    }

    private static boolean isInvisible(char c) {
        return c <= ' ' || (c > 127 && (Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B'));
    }
}
