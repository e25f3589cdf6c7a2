package org.commonwatt.grid.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.commonwatt.grid.internal.Island.TwoPort;
import org.commonwatt.grid.internal.LimitName.Kind;
import org.commonwatt.grid.internal.PowerGrid.Node;

/** A rating, or one side of a voltage band, as a function of an island's voltages. */
sealed interface Limit {
    /** Every limit of an island, each drawn in by its margin. A voltage that is held is no limit. */
    static List<Limit> all(Island island, double ratingMargin, double voltageMarginPu) {
        List<Limit> limits = new ArrayList<>();
        for (TwoPort port : island.ports) {
            if (Double.isFinite(port.branch().from().ratingKva())) {
                limits.add(new Rating(new LimitName(Kind.RATING, port.branch().label()), port, 1 - ratingMargin));
            }
        }
        for (int n = 0; n < island.size; n++) {
            Node node = island.nodes.get(n);
            if (node.bus() != null && !island.holdsVoltage(n)) {
                limits.add(new Band(new LimitName(Kind.MAX_VOLTAGE, node.bus()), n, 1, node.maxPu() - voltageMarginPu));
                limits.add(
                        new Band(new LimitName(Kind.MIN_VOLTAGE, node.bus()), n, -1, node.minPu() + voltageMarginPu));
            }
        }
        return limits;
    }

    LimitName name();

    /** Above 0 if it is broken. */
    double excess(Voltages voltages);

    /** How the excess changes with each of the {@code unknowns}. */
    double[] gradient(Voltages voltages, int unknowns);

    Violation violation(Voltages voltages);

    /** Where in the island it is. */
    IntStream nodes();

    /** With a {@code sign} of 1 an upper bound, and with -1 a lower one. */
    record Band(LimitName name, int node, int sign, double boundPu) implements Limit {
        @Override
        public IntStream nodes() {
            return IntStream.of(node);
        }

        @Override
        public double excess(Voltages voltages) {
            return sign * (voltages.magnitudePu(node) - boundPu);
        }

        @Override
        public double[] gradient(Voltages voltages, int unknowns) {
            double[] gradient = new double[unknowns];
            gradient[2 * node + 1] = sign;
            return gradient;
        }

        @Override
        public Violation violation(Voltages voltages) {
            return new Violation(name, voltages.magnitudePu(node), boundPu);
        }
    }

    /** On the current at whichever end is loaded more. */
    record Rating(LimitName name, TwoPort port, double bound) implements Limit {
        @Override
        public IntStream nodes() {
            return IntStream.of(port.from(), port.to());
        }

        @Override
        public double excess(Voltages voltages) {
            return Math.max(voltages.loading(port, true), voltages.loading(port, false)) - bound;
        }

        @Override
        public double[] gradient(Voltages voltages, int unknowns) {
            boolean atFrom = voltages.loading(port, true) >= voltages.loading(port, false);
            Complex current = voltages.current(port, atFrom);
            double[] gradient = new double[unknowns];
            for (int end = 0; end < 2 && current.abs() > 0; end++) {
                int node = end == 0 ? port.from() : port.to();
                Complex admittance = atFrom ? (end == 0 ? port.ff() : port.ft()) : (end == 0 ? port.tf() : port.tt());
                // This node's term of the current, relative to the whole: its real part stretches that.
                Complex share = admittance
                        .times(voltages.at(node))
                        .times(current.inverse())
                        .times(voltages.loading(port, atFrom));
                if (2 * node < unknowns) {
                    gradient[2 * node] -= share.im();
                    gradient[2 * node + 1] += share.re() / voltages.magnitudePu(node);
                }
            }
            return gradient;
        }

        @Override
        public Violation violation(Voltages voltages) {
            return new Violation(name, excess(voltages) + bound, bound);
        }
    }
}
