package org.commonwatt.grid.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.grid.internal.PowerGrid.Branch;
import org.commonwatt.grid.internal.PowerGrid.Control;
import org.commonwatt.grid.internal.PowerGrid.Node;
import org.commonwatt.grid.internal.PowerGrid.Section;

/**
 * A part of a grid that meets the rest only at sources, and so can be solved alone. Its nodes are numbered from 0: first
 * those to be solved for, in the order of elimination, and then its sources.
 */
final class Island {
    /** A branch as the currents into its ends: {@code I(from) = ff·V(from) + ft·V(to)}, and likewise at the other. */
    record TwoPort(Branch branch, int index, int from, int to, Complex ff, Complex ft, Complex tf, Complex tt) {}

    final double baseKva;

    /** How many nodes are not sources. */
    final int size;

    /** Each node's number in the whole grid. */
    final int[] gridNodes;

    final List<Node> nodes;
    final List<TwoPort> ports = new ArrayList<>();

    /** The admittance matrix's rows for the first {@code size} nodes, compressed. Each starts with its diagonal. */
    final int[] rowStart;

    final int[] column;
    final double[] conductance;
    final double[] susceptance;

    private Island(PowerGrid grid, List<Node> all, List<Integer> free, List<Integer> branches) {
        baseKva = grid.baseKva();
        size = free.size();
        Map<Integer, Integer> local = new LinkedHashMap<>();
        free.forEach(node -> local.put(node, local.size()));
        for (int index : branches) {
            Branch branch = grid.branches().get(index);
            local.putIfAbsent(branch.from().node(), local.size());
            local.putIfAbsent(branch.to().node(), local.size());
            ports.add(port(
                    branch,
                    index,
                    requireNonNull(local.get(branch.from().node())),
                    requireNonNull(local.get(branch.to().node()))));
        }
        gridNodes = local.keySet().stream().mapToInt(Integer::intValue).toArray();
        nodes = local.keySet().stream().map(all::get).toList();

        List<Map<Integer, Complex>> rows = new ArrayList<>();
        for (int n = 0; n < nodes.size(); n++) {
            rows.add(new LinkedHashMap<>(Map.of(n, nodes.get(n).shunt())));
        }
        for (TwoPort port : ports) {
            rows.get(port.from()).merge(port.from(), port.ff(), Complex::plus);
            rows.get(port.from()).merge(port.to(), port.ft(), Complex::plus);
            rows.get(port.to()).merge(port.from(), port.tf(), Complex::plus);
            rows.get(port.to()).merge(port.to(), port.tt(), Complex::plus);
        }
        rowStart = new int[size + 1];
        for (int n = 0; n < size; n++) {
            rowStart[n + 1] = rowStart[n] + rows.get(n).size();
        }
        List<Map.Entry<Integer, Complex>> entries = rows.stream()
                .limit(size)
                .flatMap(row -> row.entrySet().stream())
                .toList();
        column = entries.stream().mapToInt(Map.Entry::getKey).toArray();
        conductance =
                entries.stream().mapToDouble(entry -> entry.getValue().re()).toArray();
        susceptance =
                entries.stream().mapToDouble(entry -> entry.getValue().im()).toArray();
    }

    /** Splits a grid, with {@code nodes} in place of its own. A branch between two sources is an island by itself. */
    static List<Island> of(PowerGrid grid, List<Node> nodes) {
        DisjointSets parts = new DisjointSets(nodes.size());
        List<Set<Integer>> neighbours = new ArrayList<>();
        nodes.forEach(node -> neighbours.add(new HashSet<>()));
        for (Branch branch : grid.branches()) {
            int from = branch.from().node();
            int to = branch.to().node();
            if (from != to && !isSource(nodes.get(from)) && !isSource(nodes.get(to))) {
                parts.join(from, to);
                neighbours.get(from).add(to);
                neighbours.get(to).add(from);
            }
        }
        Map<Integer, List<Integer>> free = new HashMap<>();
        for (int node : MinimumDegree.order(neighbours)) {
            if (!isSource(nodes.get(node))) {
                free.computeIfAbsent(parts.first(node), part -> new ArrayList<>())
                        .add(node);
            }
        }
        Map<Integer, List<Integer>> branches = new LinkedHashMap<>();
        for (int index = 0; index < grid.branches().size(); index++) {
            Branch branch = grid.branches().get(index);
            int inner = (isSource(nodes.get(branch.from().node())) ? branch.to() : branch.from()).node();
            branches.computeIfAbsent(parts.first(inner), part -> new ArrayList<>())
                    .add(index);
        }
        return branches.entrySet().stream()
                .map(part -> new Island(grid, nodes, free.getOrDefault(part.getKey(), List.of()), part.getValue()))
                .toList();
    }

    boolean holdsVoltage(int node) {
        return nodes.get(node).control() != Control.PQ;
    }

    /** This island's part of what each node of the grid puts in, in per unit. */
    Complex[] exportsPu(Complex[] gridExportsKva) {
        Complex[] exports = new Complex[size];
        Arrays.setAll(exports, n -> gridExportsKva[gridNodes[n]].times(1 / baseKva));
        return exports;
    }

    private static boolean isSource(Node node) {
        return node.control() == Control.SLACK;
    }

    private static TwoPort port(Branch branch, int index, int from, int to) {
        Section section = branch.section();
        Complex series = section.impedance().inverse();
        Complex turns = Complex.polar(section.ratio(), section.shiftRad());
        return new TwoPort(
                branch,
                index,
                from,
                to,
                series.plus(section.fromShunt()).times(1 / (section.ratio() * section.ratio())),
                series.times(turns.conjugate().inverse()).times(-1),
                series.times(turns.inverse()).times(-1),
                series.plus(section.toShunt()));
    }
}
