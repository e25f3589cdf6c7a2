package org.commonwatt.meter.internal;

import java.util.ArrayList;
import java.util.List;
import org.commonwatt.table.FaultList;

/**
 * How a meter file was read, for its sender to check.
 *
 * @param layout the file's format or shape, in words
 * @param used the columns or channels that were read
 * @param passedOver those that were not
 * @param unit of the values, such as kWh; several are joined by commas
 * @param timeZone of the times, or words that say that each has its own offset
 * @param stamp what the times mark: start, end, or start and end
 */
public record Understood(
        String layout, List<ColumnUse> used, List<ColumnUse> passedOver, String unit, String timeZone, String stamp) {
    private static final int MIN_RUN_IN_ONE_LINE = 20;

    /** The same as text. What the file wrote is made safe to print. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>(List.of(
                "Layout:      " + layout, "Unit:        " + unit, "Time zone:   " + timeZone, "Times mark:  " + stamp));
        addLines("Used:        ", used, lines);
        addLines("Passed over: ", passedOver, lines);
        lines.replaceAll(line -> line.replaceAll("[\\p{Cc}\\p{Cf}]", "?"));
        return lines;
    }

    /** A long run of columns with one meaning, such as a day's periods, takes one line. */
    private static void addLines(String label, List<ColumnUse> columns, List<String> lines) {
        int k = 0;
        while (k < columns.size()) {
            ColumnUse first = columns.get(k);
            int run = (int) columns.stream()
                    .skip(k)
                    .takeWhile(one -> one.meaning().equals(first.meaning()))
                    .count();
            int last = run >= MIN_RUN_IN_ONE_LINE ? k + run - 1 : k;
            lines.add(
                    label + name(first) + (last > k ? " to " + name(columns.get(last)) : "") + ": " + first.meaning());
            k = last + 1;
        }
    }

    private static String name(ColumnUse use) {
        return use.column() + " " + FaultList.quote(use.heading());
    }

    /**
     * A column, or a channel of a format that has no columns.
     *
     * @param column from 1
     * @param meaning what it was taken for, or why it was passed over
     */
    public record ColumnUse(int column, String heading, String meaning) {}
}
