package org.commonwatt.meter.internal;

import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.regex.Pattern;

/** What the cells of a column are like. Counts are of all rows, and shapes of the first few hundred. */
final class ColumnProfile {
    private static final int SAMPLE = 300;
    private static final int MAX_LABELS = 40;
    private static final Pattern OFFSET =
            Pattern.compile("(?i):\\d\\d(\\.\\d+)? ?(z|utc|gmt|(utc|gmt)?[-+]\\d\\d?(:?\\d\\d)?)(\\[.*])?$");

    private final Set<CellShape> shapes = EnumSet.noneOf(CellShape.class);
    private final Set<String> labels = new LinkedHashSet<>();
    private final Set<String> offsetsOrEnds = new HashSet<>();
    private String last = "";
    private int filled;
    private int aboveZero;
    private int changes;
    private int minCount = Integer.MAX_VALUE;
    private int maxCount = -1;
    private boolean offsets = true;

    void add(String cell) {
        if (cell.isEmpty()) {
            return;
        }
        if (filled++ < SAMPLE && !cell.equals(last)) {
            sample(cell);
        }
        changes += last.isEmpty() || cell.equals(last) ? 0 : 1;
        last = cell;
        if (labels.size() <= MAX_LABELS) {
            labels.add(cell);
        }
        boolean digits = true;
        boolean zero = true;
        for (int k = 0; k < cell.length(); k++) {
            char c = cell.charAt(k);
            digits &= c >= '0' && c <= '9';
            zero &= c < '1' || c > '9';
        }
        aboveZero += zero ? 0 : 1;
        if (digits && cell.length() <= 3) {
            minCount = Math.min(minCount, Integer.parseInt(cell));
            maxCount = Math.max(maxCount, Integer.parseInt(cell));
        }
    }

    private void sample(String cell) {
        CellShape shape = CellShape.of(cell);
        String doubt = shape == CellShape.RANGE ? CellShape.offsetOrEnd(cell) : null;
        if (doubt != null) {
            offsetsOrEnds.add(doubt);
            // An offset stays the same from row to row, but for a change of the clocks, and is never a time to come.
            String from = CellShape.from(cell).replaceFirst(".*[ T](?=\\d\\d?[:h])", "");
            int ahead = CellShape.of(from) != CellShape.CLOCK
                    ? 0
                    : Math.floorMod(CellShape.minuteOfDay(doubt) - CellShape.minuteOfDay(from), 24 * 60);
            shape = ahead > 0 && ahead <= MeterOptions.MAX_MINUTES ? CellShape.RANGE : CellShape.DATE_AND_CLOCK;
        }
        shapes.add(shape);
        offsets &= shape != CellShape.CLOCK
                && shape != CellShape.DATE
                && (shape == CellShape.NUMBER
                        ? cell.length() >= 10 && cell.matches("\\d+")
                        : OFFSET.matcher(cell).find());
    }

    boolean has(CellShape shape) {
        return shapes.contains(shape);
    }

    boolean isRange() {
        return has(CellShape.RANGE)
                && !has(CellShape.DATE_AND_CLOCK)
                && !(offsetsOrEnds.size() == 1 && (changes > 0 || last.matches(".*-(0\\d|1[01]):[03]0")));
    }

    boolean hasClock() {
        return has(CellShape.CLOCK) || has(CellShape.DATE_AND_CLOCK) || has(CellShape.RANGE);
    }

    boolean hasTimes() {
        return hasClock() || has(CellShape.DATE);
    }

    boolean isOnlyDates() {
        return has(CellShape.DATE) && !hasClock();
    }

    boolean isOnlyText() {
        return shapes.equals(EnumSet.of(CellShape.TEXT));
    }

    /** Whether each time names its own offset from UTC. */
    boolean hasOffsets() {
        return offsets && filled > 0 && (!isRange() || offsetsOrEnds.isEmpty());
    }

    /** The different cells, if they are few. */
    Set<String> labels() {
        return labels.size() > MAX_LABELS ? Set.of() : labels;
    }

    String last() {
        return last;
    }

    boolean isEmpty() {
        return filled == 0;
    }

    int aboveZero() {
        return aboveZero;
    }

    int changes() {
        return changes;
    }

    /** The highest number, if the column counts from 1, as it does the hours of a day; else 0. */
    int countsTo() {
        return shapes.equals(EnumSet.of(CellShape.NUMBER)) && minCount >= 1 ? Math.max(maxCount, 0) : 0;
    }
}
