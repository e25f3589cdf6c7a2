package org.commonwatt.grid.internal;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.grid.internal.Curtailment.Claim;
import org.commonwatt.grid.internal.Envelopes.Allowance;
import org.commonwatt.grid.internal.Envelopes.Envelope;
import org.commonwatt.grid.internal.PowerGrid.Control;
import org.commonwatt.grid.internal.PowerGrid.Device;
import org.commonwatt.grid.internal.PowerGrid.Node;

/**
 * A grid with a market's members on it. At their buses they replace the file's loads and generators, at unity power
 * factor. It is immutable, and keeps nothing from one interval to the next, so equal requests get equal envelopes.
 */
public final class MemberGrid {
    private final PowerGrid grid;
    private final List<Connection> connections;
    private final EnvelopeRules rules;
    private final int[] nodeOf;
    private final List<Device> others;
    private final List<Island> islands;
    private final List<Part> parts = new ArrayList<>();

    /** An island's limits, and its members with their nodes in it. */
    private record Part(Island island, List<Limit> limits, List<int[]> membersAndNodes) {}

    /**
     * Every connection's bus must be one of {@link PowerGrid#buses}.
     *
     * @param membersHoldVoltage whether members hold the voltage where the file's generators did, as power stations do
     */
    public MemberGrid(PowerGrid grid, List<Connection> connections, EnvelopeRules rules, boolean membersHoldVoltage) {
        this.grid = grid;
        this.connections = List.copyOf(connections);
        this.rules = rules;
        nodeOf = connections.stream()
                .mapToInt(one -> requireNonNull(grid.buses().get(one.bus()), one.bus()))
                .toArray();
        List<Node> nodes = new ArrayList<>(grid.nodes());
        Map<Integer, List<Integer>> membersAt = new HashMap<>();
        for (int m = 0; m < nodeOf.length; m++) {
            membersAt.computeIfAbsent(nodeOf[m], first -> new ArrayList<>()).add(m);
            Node node = nodes.get(nodeOf[m]);
            if (node.control() == Control.PV && !membersHoldVoltage) {
                nodes.set(nodeOf[m], node.with(Control.PQ, node.voltagePu(), node.angleRad()));
            }
        }
        others = grid.devices().stream()
                .filter(device -> !membersAt.containsKey(device.node()))
                .toList();
        islands = Island.of(grid, nodes);
        for (Island island : islands) {
            List<int[]> members = new ArrayList<>();
            for (int n = 0; n < island.size; n++) {
                for (int m : membersAt.getOrDefault(island.gridNodes[n], List.of())) {
                    members.add(new int[] {m, n});
                }
            }
            parts.add(new Part(island, Limit.all(island, rules.ratingMargin(), rules.voltageMarginPu()), members));
        }
    }

    public List<Connection> connections() {
        return connections;
    }

    /** The flow with each member's net export, in the order of the connections, and all of the file's other power. */
    public PowerFlow flow(double[] exportsKw) {
        Complex[] exportsKva = othersKva(device -> true);
        for (int m = 0; m < nodeOf.length; m++) {
            exportsKva[nodeOf[m]] = exportsKva[nodeOf[m]].plus(new Complex(exportsKw[m], 0));
        }
        return PowerFlow.of(grid, islands, exportsKva);
    }

    /** Cuts the requests, one for each connection, until the grid holds when all export and when all import. */
    public Envelopes envelopes(List<Request> requests) {
        return envelopes(requests, parts);
    }

    /** Cuts each request to its own connection, and no further. */
    public Envelopes withinConnections(List<Request> requests) {
        return envelopes(requests, List.of());
    }

    private Envelopes envelopes(List<Request> requests, List<Part> guarded) {
        if (requests.size() != connections.size()) {
            throw new IllegalArgumentException(
                    requests.size() + " requests for " + connections.size() + " connections");
        }
        Side exports = new Side(requests, guarded, 1);
        Side imports = new Side(requests, guarded, -1);
        Map<LimitName, Violation> unmet = new LinkedHashMap<>();
        Stream.concat(exports.unmet.stream(), imports.unmet.stream())
                .sorted(Violation.WORST_FIRST)
                .forEach(violation -> unmet.putIfAbsent(violation.limit(), violation));
        return new Envelopes(
                IntStream.range(0, requests.size())
                        .mapToObj(m ->
                                new Envelope(connections.get(m).member(), exports.allowances[m], imports.allowances[m]))
                        .toList(),
                List.copyOf(unmet.values()),
                Math.max(exports.passes, imports.passes));
    }

    private Complex[] othersKva(Predicate<Device> running) {
        Complex[] exportsKva = new Complex[grid.nodes().size()];
        Arrays.fill(exportsKva, Complex.ZERO);
        others.stream().filter(running).forEach(d -> exportsKva[d.node()] = exportsKva[d.node()].plus(d.exportKva()));
        return exportsKva;
    }

    /** One extreme: exports with a {@code sign} of 1, imports with -1. Its powers count in that direction. */
    private final class Side {
        private final Allowance[] allowances = new Allowance[nodeOf.length];
        private final List<Violation> unmet = new ArrayList<>();
        private int passes;

        Side(List<Request> requests, List<Part> guarded, int sign) {
            double[] claimKw = new double[nodeOf.length];
            double[] floorKw = new double[nodeOf.length];
            for (int m = 0; m < nodeOf.length; m++) {
                Connection connection = connections.get(m);
                double mostKw =
                        sign > 0 ? requests.get(m).maxKw() : -requests.get(m).minKw();
                double leastKw =
                        sign > 0 ? requests.get(m).minKw() : -requests.get(m).maxKw();
                double connectionKw = sign > 0 ? connection.maxExportKw() : connection.maxImportKw();
                claimKw[m] = Math.max(Math.min(mostKw, connectionKw), leastKw);
                floorKw[m] = Math.min(claimKw[m], Math.max(leastKw, sign > 0 ? 0 : rules.importFloorKw()));
                LimitName own = new LimitName(LimitName.Kind.CONNECTION, connection.member());
                allowances[m] =
                        new Allowance(Math.max(mostKw, 0), Math.max(claimKw[m], 0), claimKw[m] < mostKw ? own : null);
                if (leastKw > connectionKw) {
                    unmet.add(new Violation(own, leastKw, connectionKw));
                }
            }
            // Of the file's other devices, just those run that push the same way.
            Complex[] othersKva = othersKva(d -> sign
                            * (d.exportKva().re() != 0
                                    ? d.exportKva().re()
                                    : d.exportKva().im())
                    > 0);
            for (Part part : guarded) {
                List<Claim> claims = part.membersAndNodes().stream()
                        .map(at -> new Claim(at[1], claimKw[at[0]], floorKw[at[0]]))
                        .toList();
                Curtailment.Outcome outcome = new Curtailment(
                                part.island(),
                                part.limits(),
                                sign,
                                part.island().exportsPu(othersKva),
                                claims)
                        .run();
                for (int c = 0; c < claims.size(); c++) {
                    int m = part.membersAndNodes().get(c)[0];
                    if (outcome.cutKw()[c] > 0) {
                        double limitKw = Math.max(claimKw[m] - outcome.cutKw()[c], floorKw[m]);
                        allowances[m] = new Allowance(
                                allowances[m].requestedKw(),
                                limitKw,
                                outcome.causes().get(c));
                    }
                }
                unmet.addAll(outcome.unmet());
                passes = Math.max(passes, outcome.passes());
            }
        }
    }
}
