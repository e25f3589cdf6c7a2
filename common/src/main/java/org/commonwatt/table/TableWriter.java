package org.commonwatt.table;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberOutput;

/** Writes plain CSV: commas, decimal points, LF. Text stays exactly as given, and numbers keep every bit. */
public final class TableWriter implements Closeable {
    /** Where a formula could begin: at a cell's start, or after what some spreadsheets take as a separator. */
    private static final Pattern FORMULA = Pattern.compile("(^|[;\\t\\r\\n])(?=[\\s\\p{Z}\"]*[=+\\-@＝＋－＠])");

    private final CsvWriter csv;
    private final int width;

    public TableWriter(Writer out, String... header) {
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
        width = header.length;
        csv.writeRecord(header);
    }

    /** Creates or replaces {@code file}, in UTF-8. */
    public static TableWriter create(Path file, String... header) throws IOException {
        return new TableWriter(Files.newBufferedWriter(file), header);
    }

    /** Writes one row; {@code null} is a blank cell. */
    public void row(@Nullable Object... cells) {
        if (cells.length != width) {
            throw new IllegalArgumentException(cells.length + " cells for " + width + " columns");
        }
        String[] texts = new String[width];
        for (int k = 0; k < width; k++) {
            Object cell = cells[k];
            texts[k] = cell instanceof Double value
                    ? number(value)
                    : cell instanceof BigDecimal exact ? exact.toPlainString() : Objects.toString(cell, "");
        }
        csv.writeRecord(texts);
    }

    /** As {@link #row}, for people: text that a spreadsheet would run as a formula gets an apostrophe before it. */
    public void inertRow(@Nullable Object... cells) {
        row(Arrays.stream(cells)
                .map(cell -> cell instanceof String text ? FORMULA.matcher(text).replaceAll("$1'") : cell)
                .toArray());
    }

    /** The shortest digits that read back as {@code value}, which Java 17's own conversion does not always give. */
    public static String number(double value) {
        String text = NumberOutput.toString(value + 0.0, true);
        return text.endsWith(".0") ? text.substring(0, text.length() - 2) : text;
    }

    @Override
    public void close() throws IOException {
        csv.close();
    }
}
