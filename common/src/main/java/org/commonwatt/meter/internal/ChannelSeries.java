package org.commonwatt.meter.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One channel of one meter: values in order of time, which do not overlap. Times are seconds since the epoch. */
public final class ChannelSeries {
    private static final int QUOTIENT_DIGITS = 16;
    private static final int MIN_QUOTIENT_SCALE = 12;
    private static final int GROUP_DIGITS = 4;

    private final long[] starts;
    private final int[] seconds;
    private final long[] microKwh;

    private ChannelSeries(long[] starts, int[] seconds, long[] microKwh) {
        this.starts = starts;
        this.seconds = seconds;
        this.microKwh = microKwh;
        for (int k = 1; k < starts.length; k++) {
            if (starts[k] < end(k - 1)) {
                throw new IllegalArgumentException("readings overlap at second " + starts[k]);
            }
        }
    }

    public int size() {
        return starts.length;
    }

    public long start(int k) {
        return starts[k];
    }

    public long end(int k) {
        return starts[k] + seconds[k];
    }

    public long microKwh(int k) {
        return microKwh[k];
    }

    /** The first value that ends after a time; {@link #size} if none does. */
    public int firstAfter(long time) {
        int found = Arrays.binarySearch(starts, time);
        int next = found >= 0 ? found : -found - 1;
        return next > 0 && end(next - 1) > time ? next - 1 : next;
    }

    /**
     * The energy of a period, not yet rounded; absent unless values cover all of it. A value that reaches past the
     * period counts by its share of the time.
     */
    public @Nullable BigDecimal kwh(long from, long to) {
        BigDecimal parts = BigDecimal.ZERO;
        long wholes = 0;
        long covered = 0;
        for (int k = firstAfter(from); k < size() && starts[k] < to; k++) {
            long inside = Math.min(end(k), to) - Math.max(starts[k], from);
            covered += inside;
            if (inside == seconds[k]) {
                wholes = Math.addExact(wholes, microKwh[k]);
            } else if (microKwh[k] != 0) {
                parts = parts.add(divide(
                        MeterReading.toKwh(microKwh[k]).multiply(BigDecimal.valueOf(inside)),
                        BigDecimal.valueOf(seconds[k])));
            }
        }
        return covered == to - from ? MeterReading.toKwh(wholes).add(parts) : null;
    }

    /** The sum of the values that touch a period, or {@link MeterReading#UNKNOWN} unless they cover it. */
    long microKwhAround(long from, long to) {
        long sum = 0;
        long reached = from;
        for (int k = firstAfter(from); k < size() && reached < to && starts[k] <= reached; k++) {
            sum += microKwh[k];
            reached = end(k);
        }
        return reached < to ? MeterReading.UNKNOWN : sum;
    }

    /** The sum of the values that lie wholly within a period. */
    long microKwhWithin(long from, long to) {
        long sum = 0;
        for (int k = firstAfter(from); k < size() && end(k) <= to; k++) {
            sum += starts[k] < from ? 0 : microKwh[k];
        }
        return sum;
    }

    /** Whether a value lies partly inside a period and partly outside. */
    boolean straddles(long from, long to) {
        return spans(from) || spans(to);
    }

    private boolean spans(long time) {
        int k = firstAfter(time);
        return k < size() && starts[k] < time;
    }

    /**
     * Divides to the places that PostgreSQL's numeric type would, which counts digits in groups of four. Stored ledgers
     * hold figures that were apportioned in SQL, and a tie that fell the other way would book a correction.
     */
    private static BigDecimal divide(BigDecimal dividend, BigDecimal divisorBelow10000) {
        int group = Math.floorDiv(dividend.precision() - dividend.scale() - 1, GROUP_DIGITS);
        int leading = dividend.movePointLeft(GROUP_DIGITS * group).intValue();
        int quotientGroup = leading <= divisorBelow10000.intValue() ? group - 1 : group;
        int scale = Math.max(QUOTIENT_DIGITS - GROUP_DIGITS * quotientGroup, MIN_QUOTIENT_SCALE);
        return dividend.divide(divisorBelow10000, scale, RoundingMode.HALF_UP);
    }

    /** Takes values in any order. */
    static final class Builder {
        private long[] starts = new long[0];
        private int[] seconds = new int[0];
        private long[] microKwh = new long[0];
        private int size;
        private boolean ordered = true;

        void add(long start, long end, long value) {
            if (size == starts.length) {
                int capacity = Math.max(128, 2 * size);
                starts = Arrays.copyOf(starts, capacity);
                seconds = Arrays.copyOf(seconds, capacity);
                microKwh = Arrays.copyOf(microKwh, capacity);
            }
            ordered &= size == 0 || starts[size - 1] < start;
            starts[size] = start;
            seconds[size] = Math.toIntExact(end - start);
            microKwh[size++] = value;
        }

        ChannelSeries build() {
            if (ordered) {
                return new ChannelSeries(
                        Arrays.copyOf(starts, size), Arrays.copyOf(seconds, size), Arrays.copyOf(microKwh, size));
            }
            Builder sorted = new Builder();
            IntStream.range(0, size)
                    .boxed()
                    .sorted(Comparator.comparingLong(k -> starts[k]))
                    .forEachOrdered(k -> sorted.add(starts[k], starts[k] + seconds[k], microKwh[k]));
            sorted.ordered = true;
            return sorted.build();
        }
    }
}
