package org.commonwatt.wam.history;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import org.commonwatt.market.Interval;
import org.jspecify.annotations.Nullable;

/** The cleared intervals of one point of a series, with a row of values each. NaN stands for a value that is absent. */
final class Bucket {
    private final Interval span;
    private final List<double[]> rows = new ArrayList<>();
    private final List<Double> hours = new ArrayList<>();

    Bucket(Interval span) {
        this.span = span;
    }

    void add(Interval interval, double[] values) {
        rows.add(values);
        hours.add(interval.hours());
    }

    Instant start() {
        return span.start();
    }

    Instant end() {
        return span.end();
    }

    int size() {
        return rows.size();
    }

    /** The sum of value × hours, which makes kWh of kW. */
    double integral(int column) {
        double sum = 0;
        for (int k = 0; k < rows.size(); k++) {
            sum += rows.get(k)[column] * hours.get(k);
        }
        return sum;
    }

    /** Weighted by time. NaN if any interval lacks the value. */
    double mean(int column) {
        return rows.size() == 1
                ? rows.get(0)[column]
                : integral(column)
                        / hours.stream().mapToDouble(Double::doubleValue).sum();
    }

    /** The values of a column, without the absent ones. */
    DoubleStream values(int column) {
        return rows.stream().mapToDouble(row -> row[column]).filter(value -> !Double.isNaN(value));
    }

    static @Nullable Double orAbsent(double value) {
        return Double.isNaN(value) ? null : value;
    }
}
