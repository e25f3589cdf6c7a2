package org.commonwatt.cli.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * One line of a benchmark's table.
 *
 * @param unit empty for a count
 * @param spread how the measurements behind the value lay; empty for a single one
 */
record Figure(
        String measure,
        double value,
        String unit,
        String spread,
        @Nullable Target target) {
    static Figure of(String measure, double value, String unit) {
        return new Figure(measure, value, unit, "", null);
    }

    static Figure median(String measure, Samples samples, String unit) {
        return new Figure(measure, samples.median(), unit, "median; " + range(samples), null);
    }

    static Figure p95(String measure, Samples samples, String unit) {
        return new Figure(
                measure,
                samples.percentile(95),
                unit,
                "p95; median " + number(samples.median()) + ", " + range(samples),
                null);
    }

    Figure against(Target wanted) {
        return new Figure(measure, value, unit, spread, wanted);
    }

    boolean missed() {
        return target != null && !target.metBy().test(value);
    }

    /** Three significant digits, but never fewer than the whole part has. */
    static String number(double value) {
        return !Double.isFinite(value) || Math.abs(value) >= 100
                ? String.format(Locale.ROOT, "%,.0f", value)
                : BigDecimal.valueOf(value)
                        .round(new MathContext(3))
                        .stripTrailingZeros()
                        .toPlainString();
    }

    private static String range(Samples samples) {
        return number(samples.min()) + " to " + number(samples.max()) + " in " + samples.count() + " runs";
    }
}
