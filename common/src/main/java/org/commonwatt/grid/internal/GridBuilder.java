package org.commonwatt.grid.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.grid.internal.PowerGrid.Branch;
import org.commonwatt.grid.internal.PowerGrid.Control;
import org.commonwatt.grid.internal.PowerGrid.Device;
import org.commonwatt.grid.internal.PowerGrid.End;
import org.commonwatt.grid.internal.PowerGrid.Node;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;

/** Gathers a grid's elements, then fuses the buses that switches join and drops what no source supplies. */
public final class GridBuilder {
    /** EN 50160's band, for a bus whose file gives none. */
    private static final double DEFAULT_MIN_PU = 0.9;

    private static final double DEFAULT_MAX_PU = 1.1;

    private final double baseKva;
    private final List<Node> nodes = new ArrayList<>();
    private final List<Branch> branches = new ArrayList<>();
    private final List<Device> devices = new ArrayList<>();
    private final List<int[]> switches = new ArrayList<>();
    private final List<Fault> costFaults = new ArrayList<>();

    public GridBuilder(double baseKva) {
        this.baseKva = baseKva;
    }

    /** Adds a bus and returns its node. A bound of its band that is NaN or not positive takes the default. */
    public int bus(String id, double minPu, double maxPu) {
        nodes.add(new Node(
                id,
                Control.PQ,
                1,
                0,
                minPu > 0 ? minPu : DEFAULT_MIN_PU,
                maxPu > 0 ? maxPu : DEFAULT_MAX_PU,
                Complex.ZERO));
        return nodes.size() - 1;
    }

    /** A node for a branch to end at where its switch is open. The branch still draws its charging current. */
    int openEnd() {
        nodes.add(new Node(null, Control.PQ, 1, 0, 0, Double.POSITIVE_INFINITY, Complex.ZERO));
        return nodes.size() - 1;
    }

    /** Sets what is fixed at a node, and its voltage. */
    public void control(int node, Control control, double voltagePu, double angleRad) {
        nodes.set(node, nodes.get(node).with(control, voltagePu, angleRad));
    }

    Node node(int node) {
        return nodes.get(node);
    }

    void shunt(int node, Complex admittance) {
        Node n = nodes.get(node);
        nodes.set(
                node,
                new Node(
                        n.bus(),
                        n.control(),
                        n.voltagePu(),
                        n.angleRad(),
                        n.minPu(),
                        n.maxPu(),
                        n.shunt().plus(admittance)));
    }

    void fuse(int node, int other) {
        switches.add(new int[] {node, other});
    }

    public void add(Branch branch) {
        branches.add(branch);
    }

    public void add(Device device) {
        devices.add(device);
    }

    void costFault(String place, String cause) {
        costFaults.add(new Fault(place, cause));
    }

    /** The energised grid. A fault names {@code file}. */
    public PowerGrid build(String file) {
        DisjointSets fused = new DisjointSets(nodes.size());
        DisjointSets connected = new DisjointSets(nodes.size());
        for (int[] ends : switches) {
            fused.join(ends[0], ends[1]);
            connected.join(ends[0], ends[1]);
        }
        branches.forEach(
                branch -> connected.join(branch.from().node(), branch.to().node()));
        BitSet supplied = new BitSet();
        for (int n = 0; n < nodes.size(); n++) {
            if (nodes.get(n).control() == Control.SLACK) {
                supplied.set(connected.first(n));
            }
        }
        if (supplied.isEmpty()) {
            throw new BadInputException(file, "has no source in service: no slack bus or external grid");
        }

        List<Node> kept = new ArrayList<>();
        Map<String, Integer> buses = new LinkedHashMap<>();
        List<String> unsupplied = new ArrayList<>();
        int[] index = new int[nodes.size()];
        for (int n = 0; n < index.length; n++) {
            Node node = nodes.get(n);
            if (!supplied.get(connected.first(n))) {
                index[n] = -1;
            } else if (fused.first(n) == n) {
                index[n] = kept.size();
                kept.add(node);
            } else {
                index[n] = index[fused.first(n)];
                kept.set(index[n], merged(kept.get(index[n]), node, file));
            }
            if (node.bus() != null && index[n] < 0) {
                unsupplied.add(node.bus());
            } else if (node.bus() != null) {
                buses.put(node.bus(), index[n]);
            }
        }
        return new PowerGrid(
                baseKva,
                List.copyOf(kept),
                Collections.unmodifiableMap(buses),
                List.copyOf(unsupplied),
                branches.stream()
                        .filter(b -> index[b.from().node()] >= 0)
                        .map(b -> new Branch(b.name(), moved(b.from(), index), moved(b.to(), index), b.section()))
                        .toList(),
                devices.stream()
                        .filter(d -> index[d.node()] >= 0)
                        .map(d -> new Device(
                                d.name(), d.role(), index[d.node()], d.exportKva(), d.minKw(), d.maxKw(), d.cost()))
                        .toList(),
                List.copyOf(costFaults));
    }

    private static End moved(End end, int[] index) {
        return new End(end.bus(), index[end.node()], end.ratingKva());
    }

    private static Node merged(Node a, Node b, String file) {
        if (a.control() != Control.PQ && b.control() != Control.PQ && a.voltagePu() != b.voltagePu()) {
            throw new BadInputException(
                    file,
                    "a closed switch joins buses " + a.bus() + " and " + b.bus() + ", whose voltage set points differ");
        }
        Node leader = b.control().compareTo(a.control()) > 0 ? b : a;
        return new Node(
                a.bus(),
                leader.control(),
                leader.voltagePu(),
                leader.angleRad(),
                Math.max(a.minPu(), b.minPu()),
                Math.min(a.maxPu(), b.maxPu()),
                a.shunt().plus(b.shunt()));
    }
}
