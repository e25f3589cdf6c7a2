package org.commonwatt.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;

/** A table of times and numbers whose headings someone else chose: look at them first, then say which is which. */
public final class ForeignTable {
    private static final Pattern NUMBER = Pattern.compile("[-+]?[.,]?\\d[\\d.,]*");
    private static final Pattern DATED = Pattern.compile("\\d{1,4}[-./]\\d\\d?[-./]\\d{2,4}");

    private final InputFile file;
    private final TableOptions options;
    private final Charset charset;
    private final Header header;

    /**
     * Rows under one header, in a file that may have several blocks below or beside one another.
     *
     * @param afterLine that of the header, or of the last row that belongs to it
     * @param cells as for {@link #read(Map, Consumer)}; a row may end before an optional column
     * @param rewrites what to make of a column's cell before it is read
     */
    public record Block(
            long afterLine,
            long lastLine,
            List<String> headings,
            Map<Column, List<Integer>> cells,
            Map<Column, UnaryOperator<String>> rewrites,
            Consumer<Row> rows) {}

    private ForeignTable(InputFile file, TableOptions options, Charset charset, Header header) {
        this.charset = charset;
        this.file = file;
        this.options = options;
        this.header = header;
    }

    /**
     * The header is the row with the most {@code known} headings if that has two, and else the row above the first
     * data. A file without one has its columns' numbers as headings.
     */
    public static ForeignTable open(InputFile given, TableOptions options, Predicate<String> known) {
        InputFile file = given.timeTable(options);
        try {
            Charset charset = EncodingDetector.detect(file, options.encoding());
            String head = file.head(charset, Header.HEAD_CHARS);
            Header named = null;
            Header aboveData = null;
            long maxCount = 0;
            String separators = Header.separators(head);
            for (int s = 0; s < separators.length(); s++) {
                Header above = null;
                for (Header row : rows(head, separators.charAt(s))) {
                    long count = row.names().stream().filter(known).count();
                    if (count > maxCount && !isData(row)) {
                        maxCount = count;
                        named = row;
                    }
                    if (isData(row)) {
                        aboveData = aboveData != null ? aboveData : above != null ? above : numbered(row);
                    } else if (row.names().stream()
                                    .filter(name -> !name.isEmpty())
                                    .count()
                            > 1) {
                        above = row;
                    }
                }
            }
            Header header = maxCount > 1 || aboveData == null ? named : aboveData;
            if (header == null) {
                throw new BadInputException(
                        file.name(),
                        head.isBlank()
                                ? "is empty"
                                : "starts with "
                                        + FaultList.quote(
                                                head.strip().lines().findFirst().orElse(""))
                                        + " and has neither a header nor a row with a date and a number");
            }
            return new ForeignTable(file, options, charset, header);
        } catch (CsvParseException e) {
            throw unsplittable(file, e);
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    public List<String> headings() {
        return header.names();
    }

    /** The cells of the title, if there is one. */
    public List<List<String>> rowsAbove() {
        return firstRows(row -> row.line() < header.line());
    }

    /** The cells of the first rows, up to a hundred, to tell what each column holds. */
    public List<List<String>> rowsBelow() {
        return firstRows(row -> row.line() > header.line());
    }

    private List<List<String>> firstRows(Predicate<Header> wanted) {
        try {
            return rows(file.head(charset, Header.HEAD_CHARS), header.separator()).stream()
                    .filter(wanted)
                    .map(Header::names)
                    .toList();
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** How a fault names the header. */
    public String place() {
        return file.place(Math.max(header.line(), 1));
    }

    /**
     * Reads as {@link TableReader} does.
     *
     * @param cells where each column stands, from 0; a time may have two, its date's and then its clock's
     */
    public void read(Map<Column, List<Integer>> cells, Consumer<Row> rows) {
        FaultList faults = new FaultList();
        TableReader.read(file, List.copyOf(cells.keySet()), options, chosen(cells), faults, rows);
        faults.throwIfAny();
    }

    /** Reads blocks, which are in order of their lines, all under one decimal mark and one order of dates. */
    public void read(List<Block> blocks, TableOptions spelling) {
        FaultList faults = new FaultList();
        List<TableReader.Part> parts = blocks.stream()
                .map(block -> new TableReader.Part(
                        new Header(header.separator(), block.afterLine(), block.headings(), block.cells()),
                        List.copyOf(block.cells().keySet()),
                        block.lastLine(),
                        block.rewrites(),
                        block.rows()))
                .toList();
        TableReader.guarded(file, faults, () -> new TableReader(file, charset, parts).stream(spelling, faults));
        faults.throwIfAny();
    }

    /** Hands over the cells and the line of every row, titles and headers too. */
    public void scan(ObjLongConsumer<List<String>> rows) {
        try (CsvReader<CsvRecord> records = Cells.split(file.open(charset), header.separator())) {
            records.forEach(row -> rows.accept(Cells.all(row), row.getStartingLineNumber()));
        } catch (CsvParseException e) {
            throw unsplittable(file, e);
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** Counts rows without reading their cells, so that a file that is too long is refused at once. */
    public boolean hasMoreRowsThan(int limit, Map<Column, List<Integer>> cells) {
        RowLayout layout = new RowLayout(chosen(cells), List.copyOf(cells.keySet()), Map.of());
        try (CsvReader<CsvRecord> rows = Cells.split(file.open(charset), header.separator())) {
            return rows.stream().filter(layout::holdsData).limit(limit + 1L).count() > limit;
        } catch (CsvParseException e) {
            throw unsplittable(file, e);
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    /** A sheet of notes has a date or two behind labels. A table has times that lead rows, or several in one column. */
    static boolean holdsData(InputFile part) {
        List<List<String>> rows = part.firstLines().stream()
                .map(line -> Stream.of(line.replace("\"", "").split("[,;\t|]", -1))
                        .map(String::strip)
                        .toList())
                .filter(cells ->
                        cells.stream().anyMatch(cell -> DATED.matcher(cell).lookingAt() || isTime(cell)))
                .filter(cells ->
                        cells.stream().filter(cell -> cell.matches(".*\\d.*")).count() > 1)
                .toList();
        return rows.size() > 2 || rows.stream().anyMatch(cells -> isTime(cells.get(0)));
    }

    private Header chosen(Map<Column, List<Integer>> cells) {
        return new Header(header.separator(), header.line(), header.names(), cells);
    }

    private static BadInputException unsplittable(InputFile file, CsvParseException e) {
        return new BadInputException(
                file.name(), "cannot be split into cells; is a quote left open? " + e.getMessage());
    }

    private static List<Header> rows(String head, char separator) throws IOException {
        try (CsvReader<CsvRecord> rows = Cells.split(new StringReader(head), separator)) {
            return rows.stream()
                    .limit(Header.MAX_ROWS_ABOVE + 1)
                    .map(row -> new Header(separator, row.getStartingLineNumber(), Cells.all(row), Map.of()))
                    .toList();
        }
    }

    private static Header numbered(Header data) {
        List<String> numbers = IntStream.rangeClosed(1, data.names().size())
                .mapToObj(String::valueOf)
                .toList();
        return new Header(data.separator(), data.line() - 1, numbers, Map.of());
    }

    /** A row whose value is blank is data too, and must not be taken for the header. */
    private static boolean isData(Header row) {
        List<String> cells = row.names();
        return cells.size() > 1
                && cells.stream().anyMatch(ForeignTable::isTime)
                && (isTime(cells.get(0))
                        || cells.stream().anyMatch(cell -> NUMBER.matcher(cell).matches()));
    }

    /** Whether a cell is a date, with or without a time of day, in any spelling that is read. */
    public static boolean isTime(String cell) {
        try {
            return WrittenTime.of(cell).year() > 0;
        } catch (DateTimeException e) {
            return false;
        }
    }
}
