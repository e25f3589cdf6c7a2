package org.commonwatt.cli.bench;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Repeated measurements of one quantity. */
final class Samples {
    private final double[] sorted;

    private Samples(double[] sorted) {
        this.sorted = sorted;
    }

    static Samples of(double... values) {
        if (values.length == 0) {
            throw new IllegalArgumentException("no measurements");
        }
        return new Samples(Arrays.stream(values).sorted().toArray());
    }

    /** Times {@code runs} calls after {@code warmUps} untimed ones. Every result is checked outside the timing. */
    static <T> Samples millis(int warmUps, int runs, Supplier<T> work, Consumer<T> check) {
        double[] millis = new double[runs];
        for (int run = -warmUps; run < runs; run++) {
            long startNanos = System.nanoTime();
            T result = work.get();
            if (run >= 0) {
                millis[run] = (System.nanoTime() - startNanos) / 1e6;
            }
            check.accept(result);
        }
        return of(millis);
    }

    int count() {
        return sorted.length;
    }

    double min() {
        return sorted[0];
    }

    double max() {
        return sorted[sorted.length - 1];
    }

    double median() {
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** The nearest-rank percentile, so always a value that was measured. */
    double percentile(int percent) {
        return sorted[Math.max(0, (percent * sorted.length + 99) / 100 - 1)];
    }
}
