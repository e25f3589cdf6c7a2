package org.commonwatt.grid.internal;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.commonwatt.grid.internal.LeastCuts.Row;
import org.commonwatt.grid.internal.NewtonRaphson.Solution;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the claims on one island, in one direction, until its limits hold. Each pass runs the AC flow, linearises the
 * limits that have been seen broken, and finds the least cuts under those.
 */
final class Curtailment {
    private static final int MAX_PASSES = 60;

    /** After this many passes a cut can only grow, so that they end. */
    private static final int FREE_PASSES = 15;

    /** How far inside a limit a pass aims, so that what the linearisation misses does not leave it just outside. */
    private static final double AIM_INSIDE = 1e-5;

    /** Cuts that hold are final once another pass would give back less than this share of them. */
    private static final double SETTLED_SHARE = 1e-3;

    /** Nobody is cut for a limit that it loads by less than this share of what the worst place would. */
    private static final double MIN_EFFECT = 1e-3;

    /** The same, for a limit that stays broken whatever is cut. */
    private static final double MIN_EFFECT_IF_UNMET = 0.1;

    /** A member's power at this extreme, which may be cut down to {@code floorKw}. */
    record Claim(int node, double kw, double floorKw) {}

    /** A cause means something only where there is a cut. */
    @SuppressWarnings("ArrayRecordComponent")
    record Outcome(double[] cutKw, List<LimitName> causes, List<Violation> unmet, int passes) {}

    private final Island island;
    private final List<Limit> limits;
    private final int sign;
    private final Complex[] othersPu;
    private final List<Claim> claims;
    private final double[] requestKw;
    private final double[] maxCutKw;
    private final LimitName[] causes;
    private final Map<Limit, Row> rows = new LinkedHashMap<>();
    private final Set<Limit> hopeless = new HashSet<>();
    private double[] minCutKw;
    private int passes;

    /** With a {@code sign} of 1 the claims are exports, and with -1 imports. */
    Curtailment(Island island, List<Limit> limits, int sign, Complex[] othersPu, List<Claim> claims) {
        this.island = island;
        this.limits = limits;
        this.sign = sign;
        this.othersPu = othersPu;
        this.claims = claims;
        requestKw = claims.stream().mapToDouble(Claim::kw).toArray();
        maxCutKw = claims.stream()
                .mapToDouble(claim -> claim.kw() - claim.floorKw())
                .toArray();
        minCutKw = new double[claims.size()];
        causes = new LimitName[claims.size()];
    }

    Outcome run() {
        Solution flow = flow(minCutKw, null);
        Arrays.fill(causes, collapse(flow));
        if ((flow.converged() && broken(flow.voltages()).isEmpty()) || sum(maxCutKw) == 0) {
            return outcome(minCutKw, flow);
        }
        Solution atFloors = flow(maxCutKw, null);
        if (!atFloors.converged() && !flow.converged()) {
            return outcome(maxCutKw, atFloors);
        }
        if (atFloors.converged()) {
            cutForHopeless(atFloors.voltages());
        }
        double[] cutKw = new double[claims.size()];
        double[] solvedKw = maxCutKw;
        Voltages solved = atFloors.voltages();
        Outcome best = null;
        while (passes < MAX_PASSES) {
            if (flow.converged()) {
                solvedKw = cutKw;
                solved = flow.voltages();
                boolean holds = linearise(solved, cutKw) && isAtLeast(cutKw, minCutKw);
                best = holds ? outcome(cutKw, flow) : best;
                if (passes > FREE_PASSES) {
                    keepAtLeast(cutKw);
                }
                cutKw = LeastCuts.solve(requestKw, minCutKw, maxCutKw, rows.values());
                if (holds && sum(cutKw) >= (1 - SETTLED_SHARE) * sum(solvedKw)) {
                    break;
                }
                attribute();
            } else {
                cutKw = halfway(cutKw, solvedKw);
            }
            flow = flow(cutKw, solved);
        }
        return best == null
                ? outcome(maxCutKw, atFloors)
                : new Outcome(best.cutKw(), best.causes(), best.unmet(), passes);
    }

    /** A limit that is broken even at the floors takes all that it can from those who load it, and is then left be. */
    private void cutForHopeless(Voltages atFloors) {
        List<Limit> broken = broken(atFloors);
        SparseLu adjoint = atFloors.jacobian(true);
        if (broken.isEmpty() || !adjoint.factorise()) {
            return;
        }
        for (Limit limit : broken) {
            for (int m : row(limit, atFloors, adjoint, maxCutKw, MIN_EFFECT_IF_UNMET).members) {
                hopeless.add(limit);
                causes[m] = minCutKw[m] == 0 ? limit.name() : causes[m];
                minCutKw[m] = maxCutKw[m];
            }
        }
    }

    /**
     * Renews the rows, and says whether every limit holds that a cut could help. Of a stretch of broken limits only the
     * worst gets a row, since curing that mostly cures its neighbours.
     */
    private boolean linearise(Voltages voltages, double[] cutKw) {
        SparseLu adjoint = voltages.jacobian(true);
        if (!adjoint.factorise()) {
            return false;
        }
        rows.replaceAll((limit, old) -> {
            Row row = row(limit, voltages, adjoint, cutKw, MIN_EFFECT);
            row.multiplier = old.multiplier;
            return row;
        });
        Map<LimitName.Kind, BitSet> nearWorse = new HashMap<>();
        for (Limit limit : broken(voltages)) {
            if (hopeless.contains(limit)) {
                continue;
            }
            BitSet near = nearWorse.getOrDefault(limit.name().kind(), new BitSet());
            if (limit.nodes().noneMatch(near::get)) {
                Row row = rows.containsKey(limit) ? rows.get(limit) : row(limit, voltages, adjoint, cutKw, MIN_EFFECT);
                if (Arrays.stream(row.members).allMatch(m -> cutKw[m] >= maxCutKw[m])) {
                    continue;
                }
                rows.put(limit, row);
            }
            limit.nodes()
                    .filter(n -> n < island.size)
                    .flatMap(n -> Arrays.stream(island.column, island.rowStart[n], island.rowStart[n + 1]))
                    .forEach(near::set);
            nearWorse.put(limit.name().kind(), near);
        }
        return nearWorse.isEmpty();
    }

    /** One solve with the transposed Jacobian gives a limit's sensitivity to the power of every node. */
    private Row row(Limit limit, Voltages voltages, SparseLu adjoint, double[] cutKw, double minEffect) {
        double[] byPower = adjoint.solve(limit.gradient(voltages, 2 * island.size));
        double largest = 0;
        for (int n = 0; n < island.size; n++) {
            largest = Math.max(largest, Math.abs(byPower[2 * n]));
        }
        double least = minEffect * largest;
        int[] members = IntStream.range(0, claims.size())
                .filter(m -> maxCutKw[m] > 0 && sign * byPower[2 * claims.get(m).node()] > least)
                .toArray();
        double[] coefficients = new double[members.length];
        double need = limit.excess(voltages) + AIM_INSIDE;
        for (int k = 0; k < members.length; k++) {
            coefficients[k] = sign * byPower[2 * claims.get(members[k]).node()] / island.baseKva;
            need += coefficients[k] * cutKw[members[k]];
        }
        return new Row(limit.name(), members, coefficients, need);
    }

    private void keepAtLeast(double[] cutKw) {
        double[] earlierKw = minCutKw;
        minCutKw = IntStream.range(0, cutKw.length)
                .mapToDouble(m -> Math.max(cutKw[m], earlierKw[m]))
                .toArray();
        rows.values().forEach(row -> row.multiplier = 0);
    }

    private void attribute() {
        double[] largest = new double[claims.size()];
        for (Row row : rows.values()) {
            for (int k = 0; k < row.members.length; k++) {
                int m = row.members[k];
                double share = row.multiplier * row.coefficients[k];
                if (share > largest[m] && share * requestKw[m] > minCutKw[m]) {
                    largest[m] = share;
                    causes[m] = row.name;
                }
            }
        }
    }

    private Solution flow(double[] cutKw, @Nullable Voltages start) {
        passes++;
        Complex[] exportsPu = othersPu.clone();
        for (int m = 0; m < cutKw.length; m++) {
            int node = claims.get(m).node();
            exportsPu[node] = exportsPu[node].plus(new Complex(sign * (requestKw[m] - cutKw[m]) / island.baseKva, 0));
        }
        Solution warm = start == null ? null : NewtonRaphson.solve(island, exportsPu, start);
        return warm != null && warm.converged() ? warm : NewtonRaphson.solve(island, exportsPu);
    }

    /** The worst first. */
    private List<Limit> broken(Voltages voltages) {
        return limits.stream()
                .filter(limit -> limit.excess(voltages) > 0)
                .sorted(Comparator.comparingDouble(limit -> -limit.excess(voltages)))
                .toList();
    }

    private Outcome outcome(double[] cutKw, Solution flow) {
        List<Violation> unmet = flow.converged()
                ? broken(flow.voltages()).stream()
                        .map(limit -> limit.violation(flow.voltages()))
                        .toList()
                : List.of(new Violation(collapse(flow), flow.mismatchKva(), 0));
        return new Outcome(cutKw, List.of(causes), unmet, passes);
    }

    private LimitName collapse(Solution flow) {
        return new LimitName(
                LimitName.Kind.VOLTAGE_COLLAPSE,
                requireNonNullElse(island.nodes.get(flow.worstNode()).bus(), "?"));
    }

    private static boolean isAtLeast(double[] values, double[] bounds) {
        return IntStream.range(0, values.length).allMatch(m -> values[m] >= bounds[m]);
    }

    private static double[] halfway(double[] from, double[] to) {
        return IntStream.range(0, from.length)
                .mapToDouble(m -> (from[m] + to[m]) / 2)
                .toArray();
    }

    private static double sum(double[] values) {
        return Arrays.stream(values).sum();
    }
}
