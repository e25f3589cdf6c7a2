package org.commonwatt.mechanism;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.commonwatt.market.SpanningTree;
import org.jspecify.annotations.Nullable;

/**
 * Clears a radial market along its tree. Limited lines cut it into zones of one price each. From the leaves up, each
 * zone gets the two prices at which all beyond its line fills that line. From the root down, each zone takes its
 * parent's price, held between those two.
 */
final class TreeClearing implements CurveClearing {
    private final Grid grid;
    private final RadialNetwork network;
    private final double toleranceKw;

    /** Depth first, so the zones beyond one are the run of the list that follows it. */
    private final List<Zone> zones = new ArrayList<>();

    private SampledCurve[] curves = new SampledCurve[0];

    /** As a function: what the zone and all beyond it export at a price. */
    private final class Zone extends RisingFunction {
        final int bus;
        final @Nullable Zone parent;
        final List<Zone> children = new ArrayList<>();
        final List<Integer> communities = new ArrayList<>();
        final double limitKw;
        int first;
        int end;
        double floor = Double.NaN;
        double ceiling = Double.NaN;
        double price;

        Zone(int bus, @Nullable Zone parent, double limitKw) {
            this.bus = bus;
            this.parent = parent;
            this.limitKw = limitKw;
        }

        @Override
        double at(double basePrice) {
            double exportKw = 0;
            slope = 0;
            int z = first;
            while (z < end) {
                Zone zone = zones.get(z);
                if (z > first && (basePrice > zone.ceiling || basePrice < zone.floor)) {
                    exportKw += basePrice > zone.ceiling ? zone.limitKw : -zone.limitKw;
                    z = zone.end;
                } else {
                    for (int i : zone.communities) {
                        exportKw += curves[i].exportKwAt(basePrice);
                        slope += curves[i].slopeAt(basePrice);
                    }
                    z++;
                }
            }
            return exportKw;
        }
    }

    TreeClearing(Grid grid, RadialNetwork network, int communities, double toleranceKw) {
        this.grid = grid;
        this.network = network;
        this.toleranceKw = toleranceKw;
        SpanningTree tree = network.tree();
        Zone[] zoneOf = new Zone[tree.parent().length];
        zoneOf[0] = new Zone(0, null, 0);
        for (int bus = 1; bus < zoneOf.length; bus++) {
            Zone above = zoneOf[tree.parent()[bus]];
            double limitKw = grid.upperKw(tree.uplink()[bus]);
            zoneOf[bus] = Double.isFinite(limitKw) ? new Zone(bus, above, limitKw) : above;
            if (Double.isFinite(limitKw)) {
                above.children.add(zoneOf[bus]);
            }
        }
        for (int i = 0; i < communities; i++) {
            zoneOf[network.busOf(i)].communities.add(i);
        }
        for (Deque<Zone> stack = new ArrayDeque<>(List.of(zoneOf[0])); !stack.isEmpty(); ) {
            Zone zone = stack.pop();
            zone.first = zones.size();
            zones.add(zone);
            zone.children.forEach(stack::push);
        }
        for (int z = zones.size() - 1; z >= 0; z--) {
            Zone zone = zones.get(z);
            zone.end = zone.children.isEmpty() ? z + 1 : zone.children.get(0).end;
        }
    }

    @Override
    public Result clear(SampledCurve[] curves, Prices guess) {
        this.curves = curves;
        for (int z = zones.size() - 1; z > 0; z--) {
            findFloorAndCeiling(zones.get(z), guess.balancePrice());
        }
        Zone root = zones.get(0);
        root.price = root.solve(0, toleranceKw, guess.balancePrice());
        if (Double.isInfinite(root.price)) {
            throw new NoClearingException(
                    Status.INFEASIBLE,
                    root.price > 0
                            ? "at any price, demand exceeds the supply that can reach it"
                            : "at any price, supply exceeds the demand that it can reach");
        }
        double[] congestionPrices = new double[grid.size()];
        for (Zone zone : zones.subList(1, zones.size())) {
            double above = requireNonNull(zone.parent).price;
            zone.price = Math.max(zone.floor, Math.min(zone.ceiling, above));
            // Where the curve is level at the limit, any price holds the line; no congestion price is the natural one.
            if (zone.price != above && Math.abs(zone.at(above)) <= zone.limitKw + toleranceKw) {
                zone.price = above;
            }
            congestionPrices[line(zone)] = network.direction(zone.bus) * (zone.price - above) + 0.0;
        }
        // Each zone is solved to the tolerance, and their errors add up toward the root.
        return Result.at(new Prices(root.price, congestionPrices), grid, curves, zones.size() * toleranceKw);
    }

    private void findFloorAndCeiling(Zone zone, double guess) {
        zone.ceiling = zone.solve(zone.limitKw, toleranceKw, Double.isFinite(zone.ceiling) ? zone.ceiling : guess);
        zone.floor = zone.solve(-zone.limitKw, toleranceKw, Double.isFinite(zone.floor) ? zone.floor : guess);
        if (zone.floor == Double.POSITIVE_INFINITY || zone.ceiling == Double.NEGATIVE_INFINITY) {
            throw new NoClearingException(
                    Status.INFEASIBLE,
                    "at any price, the communities beyond " + grid.name(line(zone)) + " must "
                            + (zone.floor > 0 ? "import" : "export") + " more than its limit of " + zone.limitKw
                            + " kW");
        }
        zone.floor = Math.min(zone.floor, zone.ceiling);
    }

    private int line(Zone zone) {
        return network.tree().uplink()[zone.bus];
    }
}
