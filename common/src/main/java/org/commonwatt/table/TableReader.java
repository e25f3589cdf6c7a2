package org.commonwatt.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.TableOptions.Decimal;
import org.jspecify.annotations.Nullable;

/** Streams the rows of a user's table. It passes over the file more than once, and keeps no row. */
public final class TableReader {
    private static final Pattern ANY_SEPARATOR = Pattern.compile("[,;\t|]");

    private final InputFile file;
    private final Charset charset;
    private final List<Part> parts;

    /** The rows from below a header to {@code lastLine}, and what takes them. */
    record Part(
            Header header,
            List<Column> columns,
            long lastLine,
            Map<Column, UnaryOperator<String>> rewrites,
            Consumer<Row> rows) {}

    interface Reading {
        boolean run() throws IOException;
    }

    private interface Visitor {
        /** Returns whether to go on. */
        boolean visit(Part part, RowLayout layout, CsvRecord cells);
    }

    TableReader(InputFile file, Charset charset, List<Part> parts) {
        this.file = file;
        this.charset = charset;
        this.parts = parts;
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
        return guarded(file, faults, () -> {
            InputFile table = file.table(options, part -> namesColumns(part, columns));
            Charset charset = EncodingDetector.detect(table, options.encoding());
            Header header = known != null ? known : Header.find(table, table.head(charset, Header.HEAD_CHARS), columns);
            return new TableReader(table, charset, List.of(new Part(header, columns, Long.MAX_VALUE, Map.of(), rows)))
                    .stream(options, faults);
        });
    }

    /** Adds whatever stops the reading to {@code faults}. */
    static boolean guarded(InputFile file, FaultList faults, Reading reading) {
        try {
            return reading.run();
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

    boolean stream(TableOptions options, FaultList faults) throws IOException {
        NumberParser numbers = numbers(options.decimal());
        TimeParser times = times(options);
        boolean[] whole = {true};
        forEachRow((part, layout, cells) -> {
            if (faults.isFull()) {
                whole[0] = false;
                return false;
            }
            String misfit = layout.misfit(cells);
            if (misfit == null) {
                Row row = new Row(file, layout, numbers, times, faults, cells);
                if (file.sheetCells() != SheetCells.NONE) {
                    checkSheetCells(row, part.columns(), layout, cells);
                }
                part.rows().accept(row);
            } else {
                faults.add(file.place(cells.getStartingLineNumber()), misfit);
                whole[0] = false;
            }
            return true;
        });
        return whole[0];
    }

    private void checkSheetCells(Row row, List<Column> columns, RowLayout layout, CsvRecord cells) {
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
        List<NumberParser> settled = new ArrayList<>();
        boolean[] anyComma = {false};
        forEachRow((part, layout, cells) -> {
            for (Column column : part.columns()) {
                String cell = column.numeric() ? Cells.at(cells, layout.indexOf(column)) : "";
                Decimal shown = NumberParser.markShownBy(cell, column);
                if (shown != null) {
                    settled.add(new NumberParser(
                            shown, FaultList.quote(cell) + " on line " + cells.getStartingLineNumber() + " has"));
                    return false;
                }
                anyComma[0] |= cell.indexOf(',') >= 0;
            }
            return true;
        });
        // Where commas part the cells and no number holds one, 1.234 is plain CSV.
        return settled.isEmpty()
                ? new NumberParser(separator() == ',' && !anyComma[0] ? Decimal.POINT : null, "plain CSV has")
                : settled.get(0);
    }

    private TimeParser times(TableOptions options) throws IOException {
        TimeParser times = new TimeParser(options);
        if (parts.stream().flatMap(part -> part.columns().stream()).anyMatch(c -> c.kind() == Column.Kind.TIME)) {
            forEachRow((part, layout, cells) -> {
                for (Column column : part.columns()) {
                    if (column.kind() == Column.Kind.TIME) {
                        times.survey(column, layout.cell(cells, column), cells.getStartingLineNumber());
                    }
                }
                return true;
            });
        }
        return times;
    }

    private void forEachRow(Visitor visitor) throws IOException {
        List<RowLayout> layouts = parts.stream()
                .map(part -> new RowLayout(part.header(), part.columns(), part.rewrites()))
                .toList();
        int first = 0;
        try (CsvReader<CsvRecord> records = Cells.split(file.open(charset), separator())) {
            for (CsvRecord cells : records) {
                long line = cells.getStartingLineNumber();
                while (first < parts.size() && parts.get(first).lastLine() < line) {
                    first++;
                }
                for (int p = first; p < parts.size() && parts.get(p).header().line() < line; p++) {
                    if (layouts.get(p).holdsData(cells) && !visitor.visit(parts.get(p), layouts.get(p), cells)) {
                        return;
                    }
                }
            }
        }
    }

    private char separator() {
        return parts.get(0).header().separator();
    }
}
