package org.commonwatt.grid.internal;

import java.util.Arrays;

/** Solves an island's AC power flow in polar coordinates. Generators' reactive limits are not enforced. */
final class NewtonRaphson {
    private static final int MAX_ITERATIONS = 25;
    private static final double TOLERANCE_KVA = 1e-5;

    /** Times a node's own admittance: the mismatch that rounding alone leaves beside a very short branch. */
    private static final double ROUNDING = 1e-14;

    /** A magnitude outside this range shows that the iteration has left every solution that a grid could run at. */
    private static final double MIN_PU = 0.1;

    private static final double MAX_PU = 10;

    /**
     * Where an iteration ended.
     *
     * @param mismatchKva the largest at any node; without convergence, in the iteration that came closest
     * @param worstNode where that was
     */
    record Solution(boolean converged, int iterations, double mismatchKva, int worstNode, Voltages voltages) {}

    private NewtonRaphson() {}

    /** Starts from the file's voltages if they look like a solution, then from a DC flow, then from no load. */
    static Solution solve(Island island, Complex[] exportsPu) {
        boolean hasAngles = island.nodes.stream().limit(island.size).anyMatch(node -> node.angleRad() != 0);
        Solution solution = hasAngles ? solve(island, exportsPu, Voltages.written(island)) : null;
        if (solution == null || !solution.converged()) {
            double[] activePu =
                    Arrays.stream(exportsPu).mapToDouble(Complex::re).toArray();
            solution = solve(island, exportsPu, Voltages.estimated(island, activePu));
        }
        return solution.converged()
                ? solution
                : solve(island, exportsPu, Voltages.estimated(island, new double[island.size]));
    }

    static Solution solve(Island island, Complex[] exportsPu, Voltages start) {
        Voltages voltages = start;
        double closestKva = Double.POSITIVE_INFINITY;
        int closestNode = 0;
        for (int iteration = 0; ; iteration++) {
            double[] mismatch = new double[2 * island.size];
            double worstKva = 0;
            int worstNode = 0;
            boolean met = true;
            boolean plausible = true;
            for (int n = 0; n < island.size; n++) {
                Complex export = voltages.export(n);
                mismatch[2 * n] = exportsPu[n].re() - export.re();
                mismatch[2 * n + 1] = island.holdsVoltage(n) ? 0 : exportsPu[n].im() - export.im();
                double kva = island.baseKva * new Complex(mismatch[2 * n], mismatch[2 * n + 1]).abs();
                int diagonal = island.rowStart[n];
                double admittance = Math.abs(island.conductance[diagonal]) + Math.abs(island.susceptance[diagonal]);
                met &= kva <= TOLERANCE_KVA + ROUNDING * admittance * island.baseKva;
                plausible &= voltages.magnitudePu(n) > MIN_PU && voltages.magnitudePu(n) < MAX_PU;
                if (kva > worstKva) {
                    worstKva = kva;
                    worstNode = n;
                }
            }
            if (met && plausible) {
                return new Solution(true, iteration, worstKva, worstNode, voltages);
            }
            if (iteration == 0 || (plausible && worstKva < closestKva)) {
                closestKva = worstKva;
                closestNode = worstNode;
            }
            SparseLu jacobian = voltages.jacobian(false);
            if (!plausible || iteration == MAX_ITERATIONS || !jacobian.factorise()) {
                return new Solution(false, iteration, closestKva, closestNode, voltages);
            }
            voltages = voltages.plus(jacobian.solve(mismatch));
        }
    }
}
