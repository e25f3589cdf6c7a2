package org.commonwatt.cli.audit;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.commonwatt.mechanism.Grid;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.Variable;

/**
 * Decides whether any exports that the curves allow balance within the limits. This is a linear program in quantities
 * alone: minimise the largest violation. A limit joins it only once a solution has broken it, which keeps it small.
 */
final class Feasibility {
    private static final double TOLERANCE_KW = 1e-9;

    /** A curve with a utility reaches such exports at the price cap. As a bound, it would only cost digits. */
    private static final double UNBOUNDED_KW = 1e9;

    static {
        // Otherwise ojAlgo prints a notice about hardware profiles among the command's output.
        System.setProperty("shut.up.ojAlgo", "true");
    }

    private Feasibility() {}

    static boolean canBalance(Equilibrium equilibrium, List<RecordedCurve> curves) {
        Grid grid = equilibrium.grid();
        BitSet limits = new BitSet();
        while (true) {
            Optimisation.Result result = program(equilibrium, curves, limits).minimise();
            if (!result.getState().isOptimal()) {
                throw new IllegalStateException("The test for infeasibility ended as " + result.getState());
            }
            double[] exportsKw = IntStream.range(0, curves.size())
                    .mapToDouble(result::doubleValue)
                    .toArray();
            double allowedKw = TOLERANCE_KW + equilibrium.flowRoundingKw(exportsKw);
            if (result.doubleValue(curves.size()) > TOLERANCE_KW) {
                return false;
            }
            double[] flowsKw = grid.flowsKw(exportsKw);
            int[] broken = IntStream.range(0, grid.size())
                    .filter(k -> !limits.get(k)
                            && Math.max(flowsKw[k] - grid.upperKw(k), equilibrium.lowerKw(k) - flowsKw[k]) > allowedKw)
                    .toArray();
            if (broken.length == 0) {
                return true;
            }
            Arrays.stream(broken).forEach(limits::set);
        }
    }

    /** Its variables are each community's export, and then the violation. */
    private static ExpressionsBasedModel program(Equilibrium equilibrium, List<RecordedCurve> curves, BitSet limits) {
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        for (RecordedCurve curve : curves) {
            Variable export = model.addVariable();
            if (curve.minKw() > -UNBOUNDED_KW) {
                export.lower(curve.minKw());
            }
            if (curve.maxKw() < UNBOUNDED_KW) {
                export.upper(curve.maxKw());
            }
        }
        model.addVariable().lower(0).weight(1);
        double[] ones = new double[curves.size()];
        Arrays.fill(ones, 1);
        bound(model, ones, 1, 0);
        bound(model, ones, -1, 0);
        limits.stream().forEach(k -> {
            double[] factors = equilibrium.grid().factors(k);
            bound(model, factors, 1, equilibrium.grid().upperKw(k));
            bound(model, factors, -1, -equilibrium.lowerKw(k));
        });
        return model;
    }

    /** Adds {@code sign · Σ factor · export − violation ≤ limit}. */
    private static void bound(ExpressionsBasedModel model, double[] factors, int sign, double limitKw) {
        if (Double.isFinite(limitKw)) {
            Expression row = model.addExpression().upper(limitKw).set(factors.length, -1);
            for (int i = 0; i < factors.length; i++) {
                // A power flow leaves dust where a factor is zero.
                if (Math.abs(factors[i]) > Equilibrium.ROUNDING) {
                    row.set(i, sign * factors[i]);
                }
            }
        }
    }
}
