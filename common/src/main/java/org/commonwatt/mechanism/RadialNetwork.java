package org.commonwatt.mechanism;

import java.util.Arrays;
import java.util.List;
import org.commonwatt.market.Line;
import org.commonwatt.market.SpanningTree;

/** A network without loops. A line carries all that is exported beyond it, so every factor is 0, 1 or -1. */
final class RadialNetwork implements Network {
    private final SpanningTree tree;
    private final int[] busOf;
    private final int[] direction;

    RadialNetwork(List<Line> lines, SpanningTree tree, int[] busOf) {
        this.tree = tree;
        this.busOf = busOf;
        direction = new int[tree.parent().length];
        for (int bus = 1; bus < direction.length; bus++) {
            direction[bus] = tree.numberOf(lines.get(tree.uplink()[bus]).fromBus()) == bus ? 1 : -1;
        }
    }

    SpanningTree tree() {
        return tree;
    }

    int busOf(int community) {
        return busOf[community];
    }

    /** The factor, on a bus's line to its parent, of every community at or beyond the bus. */
    int direction(int bus) {
        return direction[bus];
    }

    @Override
    public double[] flowsKw(double[] exportsKw) {
        double[] beyondKw = new double[direction.length];
        for (int i = 0; i < busOf.length; i++) {
            beyondKw[busOf[i]] += exportsKw[i];
        }
        double[] flowsKw = new double[direction.length - 1];
        for (int bus = direction.length - 1; bus > 0; bus--) {
            flowsKw[tree.uplink()[bus]] = direction[bus] * beyondKw[bus];
            beyondKw[tree.parent()[bus]] += beyondKw[bus];
        }
        return flowsKw;
    }

    @Override
    public double[] markups(double[] linePrices) {
        double[] atBus = new double[direction.length];
        for (int bus = 1; bus < direction.length; bus++) {
            atBus[bus] = atBus[tree.parent()[bus]] + direction[bus] * linePrices[tree.uplink()[bus]];
        }
        double[] markups = new double[busOf.length];
        Arrays.setAll(markups, i -> atBus[busOf[i]]);
        return markups;
    }
}
