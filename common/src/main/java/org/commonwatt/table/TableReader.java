package org.commonwatt.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.TableOptions.Decimal;
import org.jspecify.annotations.Nullable;

/** Streams the rows of a user's table. It passes over the file more than once, and keeps no row. */
public final class TableReader {
    private static final Pattern ANY_SEPARATOR = Pattern.compile("[,;\t|]");

    private final InputFile file;
    private final List<Column> columns;
    private final Charset charset;
    private final Header header;

    private TableReader(InputFile file, List<Column> columns, TableOptions options, @Nullable Header known)
            throws IOException {
        this.file = file;
        this.columns = columns;
        charset = EncodingDetector.detect(file, options.encoding());
        header = known != null ? known : Header.find(file, file.head(charset, Header.HEAD_CHARS), columns);
    }

    /**
     * Hands over each row, and then throws {@link BadInputException} if any had a fault. Keep nothing that came from
     * the rows until this has returned.
     */
    public static void read(InputFile file, List<Column> columns, TableOptions options, Consumer<Row> rows) {
        FaultList faults = new FaultList();
        read(file, columns, options, faults, rows);
        faults.throwIfAny();
    }

    /**
     * Hands over each row and adds to {@code faults}, for an input of several files.
     *
     * @return whether every row was handed over; if not, checks against this table would find false faults
     */
    public static boolean read(
            InputFile file, List<Column> columns, TableOptions options, FaultList faults, Consumer<Row> rows) {
        return read(file, columns, options, null, faults, rows);
    }

    static boolean read(
            InputFile file,
            List<Column> columns,
            TableOptions options,
            @Nullable Header known,
            FaultList faults,
            Consumer<Row> rows) {
        try {
            InputFile table = file.table(options, part -> namesColumns(part, columns));
            TableReader reader = new TableReader(table, columns, options, known);
            return reader.stream(reader.numbers(options.decimal()), reader.times(options), faults, rows);
        } catch (BadInputException e) {
            faults.addAll(e.faults());
        } catch (CsvParseException e) {
            faults.add(file.name(), "cannot be split into cells; is a quote left open? " + e.getMessage());
        } catch (IOException e) {
            faults.addAll(file.unreadable(e).faults());
        }
        return false;
    }

    /** Whether a sheet or a file in an archive has most of the header, so that a misspelt one counts too. */
    private static boolean namesColumns(InputFile part, List<Column> columns) {
        long required = columns.stream().filter(Column::required).count();
        long needed = Math.max(Math.min(2, columns.size()), (required + 1) / 2);
        List<String> keys = columns.stream().map(c -> Spelling.key(c.name())).toList();
        return part.firstLines().stream()
                .anyMatch(line -> ANY_SEPARATOR
                                .splitAsStream(line)
                                .map(Spelling::key)
                                .distinct()
                                .filter(keys::contains)
                                .count()
                        >= needed);
    }

    private boolean stream(NumberParser numbers, TimeParser times, FaultList faults, Consumer<Row> rows)
            throws IOException {
        RowLayout layout = new RowLayout(header, columns);
        boolean whole = true;
        try (CsvReader<CsvRecord> records = open()) {
            for (CsvRecord cells : records) {
                if (faults.isFull()) {
                    return false;
                }
                if (!layout.holdsData(cells)) {
                    continue;
                }
                String misfit = layout.misfit(cells);
                if (misfit == null) {
                    Row row = new Row(file, layout, numbers, times, faults, cells);
                    if (file.sheetCells() != SheetCells.NONE) {
                        checkSheetCells(row, layout, cells);
                    }
                    rows.accept(row);
                } else {
                    faults.add(file.place(cells.getStartingLineNumber()), misfit);
                    whole = false;
                }
            }
        }
        return whole;
    }

    private void checkSheetCells(Row row, RowLayout layout, CsvRecord cells) {
        for (Column column : columns) {
            String fault = file.sheetCells().fault(column, Cells.at(cells, layout.indexOf(column)));
            if (fault != null) {
                row.fault(column, fault);
            }
        }
    }

    /** The first number that can be read in only one way settles the decimal mark for the file. */
    private NumberParser numbers(@Nullable Decimal given) throws IOException {
        if (given != null) {
            return new NumberParser(given, "--decimal asks for");
        }
        RowLayout layout = new RowLayout(header, columns);
        List<Column> numeric = columns.stream().filter(Column::numeric).toList();
        boolean anyComma = false;
        try (CsvReader<CsvRecord> records = open()) {
            for (CsvRecord cells : records) {
                if (!layout.holdsData(cells)) {
                    continue;
                }
                for (Column column : numeric) {
                    String cell = Cells.at(cells, layout.indexOf(column));
                    Decimal shown = NumberParser.markShownBy(cell, column);
                    if (shown != null) {
                        return new NumberParser(
                                shown, FaultList.quote(cell) + " on line " + cells.getStartingLineNumber() + " has");
                    }
                    anyComma |= cell.indexOf(',') >= 0;
                }
            }
        }
        // Where commas part the cells and no number holds one, 1.234 is plain CSV.
        return new NumberParser(header.separator() == ',' && !anyComma ? Decimal.POINT : null, "plain CSV has");
    }

    private TimeParser times(TableOptions options) throws IOException {
        TimeParser times = new TimeParser(options);
        List<Column> timed =
                columns.stream().filter(c -> c.kind() == Column.Kind.TIME).toList();
        if (timed.isEmpty()) {
            return times;
        }
        RowLayout layout = new RowLayout(header, columns);
        try (CsvReader<CsvRecord> records = open()) {
            for (CsvRecord cells : records) {
                if (layout.holdsData(cells)) {
                    timed.forEach(c -> times.survey(c, layout.cell(cells, c), cells.getStartingLineNumber()));
                }
            }
        }
        return times;
    }

    private CsvReader<CsvRecord> open() throws IOException {
        return Cells.split(file.open(charset), header.separator());
    }
}
