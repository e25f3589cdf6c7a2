package org.commonwatt.grid.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Minimises {@code Σ cut² / request} under linear rows with positive coefficients, by ascent on one multiplier at a time
 * (Hildreth's method). At the optimum, {@code cut = request · Σ multiplier · coefficient}, within the cut's bounds.
 */
final class LeastCuts {
    private static final int MAX_SWEEPS = 200;
    private static final double SETTLED_SHARE = 1e-6;

    /** Asks that {@code Σ coefficient · cut}, over its members, be at least {@code need}. */
    static final class Row {
        final LimitName name;
        final int[] members;
        final double[] coefficients;
        final double need;
        double multiplier;

        Row(LimitName name, int[] members, double[] coefficients, double need) {
            this.name = name;
            this.members = members;
            this.coefficients = coefficients;
            this.need = need;
        }
    }

    private final double[] requestKw;
    private final double[] maxKw;

    /** Each member's cut as a share of its request, before its upper bound. */
    private final double[] share;

    private LeastCuts(double[] requestKw, double[] minKw, double[] maxKw) {
        this.requestKw = requestKw;
        this.maxKw = maxKw;
        share = new double[requestKw.length];
        Arrays.setAll(share, m -> minKw[m] > 0 ? minKw[m] / requestKw[m] : 0);
    }

    /** The cuts, which meet every row that can be met. Starts from the rows' multipliers, and leaves the new ones there. */
    static double[] solve(double[] requestKw, double[] minKw, double[] maxKw, Iterable<Row> rows) {
        LeastCuts cuts = new LeastCuts(requestKw, minKw, maxKw);
        rows.forEach(row -> cuts.move(row, row.multiplier));
        double change = 1;
        for (int sweep = 0; sweep < MAX_SWEEPS && change > SETTLED_SHARE; sweep++) {
            double[] before = cuts.share.clone();
            for (Row row : rows) {
                cuts.move(row, -row.multiplier);
                row.multiplier = 0;
                cuts.raise(row);
            }
            change = IntStream.range(0, before.length)
                    .mapToDouble(m -> Math.abs(cuts.share[m] - before[m]))
                    .max()
                    .orElse(0);
        }
        // Raising one multiplier breaks no other row, so this leaves all of them met, settled or not.
        rows.forEach(cuts::raise);
        double[] cutKw = new double[requestKw.length];
        Arrays.setAll(
                cutKw,
                m -> cuts.share[m] < 1e-12
                        ? minKw[m]
                        : Math.max(minKw[m], Math.min(maxKw[m], requestKw[m] * cuts.share[m])));
        return cutKw;
    }

    /** A row's left side is concave and piecewise linear in its multiplier, so Newton's steps end at the root. */
    private void raise(Row row) {
        int freeBefore = -1;
        for (int step = 0; step <= row.members.length; step++) {
            double lack = row.need;
            double slope = 0;
            int free = 0;
            for (int k = 0; k < row.members.length; k++) {
                int m = row.members[k];
                double cutKw = requestKw[m] * share[m];
                lack -= row.coefficients[k] * Math.min(cutKw, maxKw[m]);
                if (cutKw < maxKw[m]) {
                    slope += row.coefficients[k] * row.coefficients[k] * requestKw[m];
                    free++;
                }
            }
            if (lack <= 0 || free == 0 || free == freeBefore) {
                return;
            }
            freeBefore = free;
            row.multiplier += lack / slope;
            move(row, lack / slope);
        }
    }

    private void move(Row row, double multiplier) {
        for (int k = 0; k < row.members.length; k++) {
            share[row.members[k]] += multiplier * row.coefficients[k];
        }
    }
}
