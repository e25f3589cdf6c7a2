package org.commonwatt.grid.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.grid.internal.Island.TwoPort;
import org.commonwatt.grid.internal.NewtonRaphson.Solution;
import org.commonwatt.grid.internal.PowerGrid.Branch;
import org.commonwatt.grid.internal.PowerGrid.Node;
import org.jspecify.annotations.Nullable;

/**
 * The AC power flow of a whole grid. Unless it converged, it has no voltages and no branches.
 *
 * @param iterations the most that any island took
 * @param mismatchKva the largest power by which a bus is out of balance
 * @param mismatchBus where that is
 * @param voltagePu by bus, in the file's order
 */
public record PowerFlow(
        Status status,
        int iterations,
        double mismatchKva,
        @Nullable String mismatchBus,
        Map<String, Double> voltagePu,
        List<BranchFlow> branches,
        List<Violation> violations) {

    /** How the iteration ended. */
    public enum Status {
        CONVERGED,
        /** None was found. Nearly always, the grid cannot carry that much power. */
        NO_SOLUTION
    }

    /**
     * The power into each end of a branch.
     *
     * @param loading the current as a share of the rating, at the end where that is higher; absent with no rating
     */
    public record BranchFlow(
            Branch branch,
            Complex fromKva,
            Complex toKva,
            @Nullable Double loading) {
        public double lossKw() {
            return fromKva.re() + toKva.re();
        }
    }

    /** With the file's own loads and generators. */
    public static PowerFlow of(PowerGrid grid) {
        Complex[] exportsKva = new Complex[grid.nodes().size()];
        Arrays.fill(exportsKva, Complex.ZERO);
        grid.devices()
                .forEach(device -> exportsKva[device.node()] = exportsKva[device.node()].plus(device.exportKva()));
        return of(grid, Island.of(grid, grid.nodes()), exportsKva);
    }

    static PowerFlow of(PowerGrid grid, List<Island> islands, Complex[] exportsKva) {
        double[] nodePu = grid.nodes().stream().mapToDouble(Node::voltagePu).toArray();
        BranchFlow[] branches = new BranchFlow[grid.branches().size()];
        List<Violation> violations = new ArrayList<>();
        int iterations = 0;
        double mismatchKva = 0;
        String mismatchBus = null;
        for (Island island : islands) {
            Solution solution = NewtonRaphson.solve(island, island.exportsPu(exportsKva));
            String bus = island.nodes.get(solution.worstNode()).bus();
            if (!solution.converged()) {
                return new PowerFlow(
                        Status.NO_SOLUTION,
                        solution.iterations(),
                        solution.mismatchKva(),
                        bus,
                        Map.of(),
                        List.of(),
                        List.of());
            }
            iterations = Math.max(iterations, solution.iterations());
            if (solution.mismatchKva() > mismatchKva) {
                mismatchKva = solution.mismatchKva();
                mismatchBus = bus;
            }
            Voltages voltages = solution.voltages();
            for (int n = 0; n < island.size; n++) {
                nodePu[island.gridNodes[n]] = voltages.magnitudePu(n);
            }
            island.ports.forEach(port -> branches[port.index()] = flow(port, voltages, grid.baseKva()));
            Limit.all(island, 0, 0).stream()
                    .filter(limit -> limit.excess(voltages) > 0)
                    .forEach(limit -> violations.add(limit.violation(voltages)));
        }
        Map<String, Double> voltagePu = new LinkedHashMap<>();
        grid.buses().forEach((bus, node) -> voltagePu.put(bus, nodePu[node]));
        violations.sort(Violation.WORST_FIRST);
        return new PowerFlow(
                Status.CONVERGED,
                iterations,
                mismatchKva,
                mismatchBus,
                Collections.unmodifiableMap(voltagePu),
                List.of(branches),
                List.copyOf(violations));
    }

    public boolean converged() {
        return status == Status.CONVERGED;
    }

    /** In lines and transformers, iron losses included. */
    public double lossesKw() {
        return branches.stream().mapToDouble(BranchFlow::lossKw).sum();
    }

    /** The highest loading of any branch that has a rating. */
    public Optional<BranchFlow> fullest() {
        return branches.stream()
                .filter(flow -> flow.loading() != null)
                .max(Comparator.comparingDouble(flow -> requireNonNull(flow.loading())));
    }

    private static BranchFlow flow(TwoPort port, Voltages voltages, double baseKva) {
        return new BranchFlow(
                port.branch(),
                voltages.at(port.from())
                        .times(voltages.current(port, true).conjugate())
                        .times(baseKva),
                voltages.at(port.to())
                        .times(voltages.current(port, false).conjugate())
                        .times(baseKva),
                Double.isFinite(port.branch().from().ratingKva())
                        ? Math.max(voltages.loading(port, true), voltages.loading(port, false))
                        : null);
    }
}
