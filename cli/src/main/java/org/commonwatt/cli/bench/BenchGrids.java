package org.commonwatt.cli.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.commonwatt.grid.internal.Complex;
import org.commonwatt.grid.internal.GridBuilder;
import org.commonwatt.grid.internal.PowerGrid;
import org.commonwatt.grid.internal.PowerGrid.Branch;
import org.commonwatt.grid.internal.PowerGrid.Control;
import org.commonwatt.grid.internal.PowerGrid.Device;
import org.commonwatt.grid.internal.PowerGrid.End;
import org.commonwatt.grid.internal.PowerGrid.Node;
import org.commonwatt.grid.internal.PowerGrid.Section;

/** The grids on which envelopes are timed. */
final class BenchGrids {
    private static final double BASE_KVA = 1000;
    private static final double BASE_OHM = 0.16;
    private static final int TRANSFORMERS = 14;
    private static final int HOMES_EACH = 104;
    private static final int STREETS_EACH = 4;

    private BenchGrids() {}

    /** 2,940 buses at 400 V: streets that branch at random, and a service cable to each home. */
    static PowerGrid town() {
        Random random = new Random(1);
        GridBuilder grid = new GridBuilder(BASE_KVA);
        for (int t = 0; t < TRANSFORMERS; t++) {
            End source = bus(grid, t + ".source", 630);
            grid.control(source.node(), Control.SLACK, 1.02, 0);
            List<End> joints = new ArrayList<>(List.of(bus(grid, t + ".busbar", 630)));
            grid.add(new Branch(
                    "trafo " + t, source, joints.get(0), Section.line(new Complex(0.019, 0.06), Complex.ZERO)));
            for (int h = 0; h < HOMES_EACH; h++) {
                int back = STREETS_EACH * (random.nextInt(5) == 0 ? 2 : 1);
                End joint = bus(grid, t + ".joint" + h, 187);
                End home = bus(grid, t + ".home" + h, 98);
                cable(
                        grid,
                        joints.get(Math.max(joints.size() - back, 0)),
                        joint,
                        new Complex(0.208, 0.08),
                        15 + 30 * random.nextDouble());
                cable(grid, joint, home, new Complex(0.642, 0.083), 20);
                joints.add(joint);
                grid.add(Device.load("load " + home.bus(), home.node(), new Complex(2.1, 0)));
            }
        }
        return grid.build("the generated town");
    }

    /** One grid of unconnected copies. */
    static PowerGrid copies(PowerGrid grid, int count) {
        List<Node> nodes = new ArrayList<>();
        Map<String, Integer> buses = new LinkedHashMap<>();
        List<Branch> branches = new ArrayList<>();
        List<Device> devices = new ArrayList<>();
        IntStream.range(0, count).forEach(copy -> {
            int offset = nodes.size();
            UnaryOperator<End> moved = end -> new End(busIn(copy, end.bus()), end.node() + offset, end.ratingKva());
            grid.nodes()
                    .forEach(n -> nodes.add(new Node(
                            n.bus() == null ? null : busIn(copy, n.bus()),
                            n.control(),
                            n.voltagePu(),
                            n.angleRad(),
                            n.minPu(),
                            n.maxPu(),
                            n.shunt())));
            grid.buses().forEach((bus, node) -> buses.put(busIn(copy, bus), node + offset));
            grid.branches()
                    .forEach(b -> branches.add(
                            new Branch(b.name(), moved.apply(b.from()), moved.apply(b.to()), b.section())));
            grid.devices()
                    .forEach(d -> devices.add(new Device(
                            d.name(), d.role(), d.node() + offset, d.exportKva(), d.minKw(), d.maxKw(), d.cost())));
        });
        return new PowerGrid(grid.baseKva(), nodes, buses, List.of(), branches, devices, List.of());
    }

    static String busIn(int copy, String bus) {
        return copy + "/" + bus;
    }

    private static End bus(GridBuilder grid, String id, double ratingKva) {
        return new End(id, grid.bus(id, 0.9, 1.1), ratingKva);
    }

    /** Rated as its far end is. */
    private static void cable(GridBuilder grid, End from, End to, Complex ohmPerKm, double metres) {
        double scale = metres / 1000 / BASE_OHM;
        grid.add(new Branch(
                "line " + to.bus(),
                new End(from.bus(), from.node(), to.ratingKva()),
                to,
                Section.line(new Complex(ohmPerKm.re() * scale, ohmPerKm.im() * scale), Complex.ZERO)));
    }
}
