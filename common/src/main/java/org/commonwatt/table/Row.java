package org.commonwatt.table;

import de.siegmar.fastcsv.reader.CsvRecord;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One row of data. Asking for a cell that is wrong records a fault and gives an empty text or NaN, so that reading
 * goes on and finds the other faults.
 */
public final class Row {
    private final InputFile file;
    private final RowLayout layout;
    private final NumberParser numbers;
    private final TimeParser times;
    private final FaultList faults;
    private final CsvRecord cells;
    private boolean sound = true;

    Row(InputFile file, RowLayout layout, NumberParser numbers, TimeParser times, FaultList faults, CsvRecord cells) {
        this.file = file;
        this.layout = layout;
        this.numbers = numbers;
        this.times = times;
        this.faults = faults;
        this.cells = cells;
    }

    public long line() {
        return cells.getStartingLineNumber();
    }

    /** A text that must be there. */
    public String text(Column column) {
        String cell = cell(column);
        if (cell.isEmpty()) {
            fault(column, "is blank");
        }
        return cell;
    }

    public @Nullable String optionalText(Column column) {
        String cell = cell(column);
        return cell.isEmpty() ? null : cell;
    }

    /** A number that must be there. */
    public double number(Column column) {
        String cell = cell(column);
        if (cell.isEmpty()) {
            fault(column, "is blank, but needs a number");
            return Double.NaN;
        }
        return parse(cell, column);
    }

    /** A number for which the format has a default, used if the cell is blank or the column absent. */
    public double number(Column column, double byDefault) {
        String cell = cell(column);
        return cell.isEmpty() ? byDefault : parse(cell, column);
    }

    public @Nullable Double optionalNumber(Column column) {
        String cell = cell(column);
        return cell.isEmpty() ? null : parse(cell, column);
    }

    /**
     * A time that must be there; null after a fault. Ask once for a cell: a local time that occurs twice is settled by
     * its order among the rows of the same {@code series}, such as one prosumer's.
     */
    public @Nullable Instant time(Column column, String series) {
        return time(column, cell -> times.read(column, series, cell, false));
    }

    /** As {@link #time}, for the end of a period, which may be written by the clock that ran during the period. */
    public @Nullable Instant endTime(Column column, String series) {
        return time(column, cell -> times.read(column, series, cell, true));
    }

    /** The end of a short period whose start is known, and settles a change of the clocks. */
    public @Nullable Instant timeAfter(Column column, Instant start) {
        return time(column, cell -> times.after(cell, start, layout.hasDateApart(column)));
    }

    /** Whether the cell names a time that the clocks skip. An end may name the moment at which they do. */
    public boolean isSkippedTime(Column column, boolean ends) {
        return times.isSkipped(cell(column), ends);
    }

    /** A time in a table whose order means nothing, so that a local time that occurs twice is a fault. */
    public @Nullable Instant loneTime(Column column) {
        return time(column, times::lone);
    }

    private @Nullable Instant time(Column column, Function<String, Instant> reading) {
        String cell = text(column);
        try {
            return cell.isEmpty() ? null : reading.apply(cell);
        } catch (DateTimeException e) {
            fault(column, FaultList.quote(cell) + " " + e.getMessage());
            return null;
        }
    }

    /** Records a fault in a cell, unless it has one already. */
    public void fault(Column column, String cause) {
        sound = false;
        faults.addIfFirst(file.place(line(), column), cause);
    }

    /** Whether no cell that was asked for so far had a fault. */
    public boolean isSound() {
        return sound;
    }

    private String cell(Column column) {
        return layout.cell(cells, column);
    }

    private double parse(String cell, Column column) {
        double value = numbers.read(cell, column);
        if (Double.isNaN(value)) {
            fault(column, numbers.whyNot(cell, column));
        }
        return value;
    }
}
