package org.commonwatt.meter.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * One channel's energy over a period, in the units of {@link MeterReading}.
 *
 * @param microKwh {@link MeterReading#UNKNOWN} if it is missing
 * @param line where a file has it, or 0
 */
public record MeterValue(long start, long end, long microKwh, boolean estimated, long line) {
    /**
     * A register or a metering point that a sum needs from one time to another.
     *
     * @param values within that time, and not overlapping
     */
    public record Term(long from, long to, List<MeterValue> values) {}

    public boolean isKnown() {
        return microKwh != MeterReading.UNKNOWN;
    }

    /** What lies within a period that it overlaps, by its share of the time. Shares of adjacent periods add up exactly. */
    public MeterValue within(long from, long to) {
        if (from <= start && to >= end) {
            return this;
        }
        long first = Math.max(from, start);
        long last = Math.min(to, end);
        long share = microKwh * (last - start) / (end - start) - microKwh * (first - start) / (end - start);
        return new MeterValue(first, last, isKnown() ? share : microKwh, estimated, line);
    }

    /**
     * Adds terms up, in order of time. Values of different lengths are added over the shortest period that cuts none of
     * them. A sum is unknown where any term that is needed has no value, and absent where none has.
     */
    public static List<MeterValue> sum(List<Term> terms) {
        List<MeterValue> all = new ArrayList<>();
        terms.forEach(term -> all.addAll(term.values()));
        all.sort(Comparator.comparingLong(MeterValue::start));
        List<MeterValue> sums = new ArrayList<>();
        for (int k = 0; k < all.size(); ) {
            MeterValue first = all.get(k);
            long end = first.end;
            long total = 0;
            long secondsKnown = 0;
            boolean estimated = false;
            for (; k < all.size() && all.get(k).start < end; k++) {
                MeterValue value = all.get(k);
                end = Math.max(end, value.end);
                if (value.isKnown()) {
                    total += value.microKwh;
                    secondsKnown += value.end - value.start;
                    estimated |= value.estimated;
                }
            }
            long secondsNeeded = 0;
            for (Term term : terms) {
                secondsNeeded += Math.max(0, Math.min(end, term.to()) - Math.max(first.start, term.from()));
            }
            boolean whole = secondsKnown == secondsNeeded;
            sums.add(new MeterValue(
                    first.start, end, whole ? total : MeterReading.UNKNOWN, whole && estimated, first.line));
        }
        return sums;
    }
}
