package org.commonwatt.grid.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.commonwatt.grid.internal.Island.TwoPort;

/**
 * The voltage of each node of an island, and what follows from it. As unknowns, node {@code n}'s angle is number
 * {@code 2n} and its magnitude {@code 2n + 1}; the equations of its active and reactive power are numbered alike.
 */
final class Voltages {
    private final Island island;
    private final double[] magnitude;
    private final double[] angle;
    private final double[] re;
    private final double[] im;

    private Voltages(Island island, double[] magnitude, double[] angle) {
        this.island = island;
        this.magnitude = magnitude;
        this.angle = angle;
        re = new double[angle.length];
        im = new double[angle.length];
        for (int n = 0; n < angle.length; n++) {
            re[n] = magnitude[n] * Math.cos(angle[n]);
            im[n] = magnitude[n] * Math.sin(angle[n]);
        }
    }

    /** As the file gives them. */
    static Voltages written(Island island) {
        return new Voltages(
                island,
                island.nodes.stream().mapToDouble(PowerGrid.Node::voltagePu).toArray(),
                island.nodes.stream().mapToDouble(PowerGrid.Node::angleRad).toArray());
    }

    /** The angles of a DC power flow, which carry transformers' phase shifts. Magnitudes are the mean set point. */
    static Voltages estimated(Island island, double[] exportsPu) {
        int size = island.size;
        Voltages written = written(island);
        double[] diagonal = new double[size];
        double[] rightSide = exportsPu.clone();
        Map<List<Integer>, Double> between = new LinkedHashMap<>();
        for (TwoPort port : island.ports) {
            double weight = port.ft().abs();
            for (int sign : new int[] {1, -1}) {
                int near = sign > 0 ? port.from() : port.to();
                int far = sign > 0 ? port.to() : port.from();
                if (near < size && near != far) {
                    diagonal[near] += weight;
                    rightSide[near] += weight * sign * port.branch().section().shiftRad();
                    if (far < size) {
                        between.merge(List.of(near, far), -weight, Double::sum);
                    } else {
                        rightSide[near] += weight * written.angle[far];
                    }
                }
            }
        }
        SparseLu matrix = new SparseLu(size, size + between.size());
        between.forEach((at, value) -> matrix.set(at.get(0), at.get(1), value));
        IntStream.range(0, size).forEach(n -> matrix.set(n, n, diagonal[n]));
        if (size > 0 && matrix.factorise()) {
            System.arraycopy(matrix.solve(rightSide), 0, written.angle, 0, size);
        }
        double meanPu = IntStream.range(0, written.angle.length)
                .filter(island::holdsVoltage)
                .mapToDouble(written::magnitudePu)
                .average()
                .orElse(1);
        Arrays.setAll(written.magnitude, n -> island.holdsVoltage(n) ? written.magnitude[n] : meanPu);
        return new Voltages(island, written.magnitude, written.angle);
    }

    Voltages plus(double[] step) {
        double[] magnitudes = magnitude.clone();
        double[] angles = angle.clone();
        for (int n = 0; n < island.size; n++) {
            angles[n] += step[2 * n];
            magnitudes[n] += island.holdsVoltage(n) ? 0 : step[2 * n + 1];
        }
        return new Voltages(island, magnitudes, angles);
    }

    double magnitudePu(int node) {
        return magnitude[node];
    }

    Complex at(int node) {
        return new Complex(re[node], im[node]);
    }

    /** The current into one end of a branch. */
    Complex current(TwoPort port, boolean atFrom) {
        return (atFrom ? port.ff() : port.tf())
                .times(at(port.from()))
                .plus((atFrom ? port.ft() : port.tt()).times(at(port.to())));
    }

    /** The current at one end as a share of its rating; 0 if it has none. */
    double loading(TwoPort port, boolean atFrom) {
        return current(port, atFrom).abs()
                * island.baseKva
                / (atFrom ? port.branch().from() : port.branch().to()).ratingKva();
    }

    /** The power that a node puts into the grid at these voltages. */
    Complex export(int node) {
        double currentRe = 0;
        double currentIm = 0;
        for (int e = island.rowStart[node]; e < island.rowStart[node + 1]; e++) {
            int k = island.column[e];
            currentRe += island.conductance[e] * re[k] - island.susceptance[e] * im[k];
            currentIm += island.conductance[e] * im[k] + island.susceptance[e] * re[k];
        }
        return at(node).times(new Complex(currentRe, -currentIm));
    }

    /** How each node's power changes with each unknown. Where a magnitude is held, its equation says just that. */
    SparseLu jacobian(boolean transposed) {
        SparseLu matrix = new SparseLu(2 * island.size, 4 * island.column.length);
        for (int n = 0; n < island.size; n++) {
            Complex own = export(n);
            for (int e = island.rowStart[n]; e < island.rowStart[n + 1]; e++) {
                int k = island.column[e];
                if (k >= island.size) {
                    continue;
                }
                // The term V(n) · conj(Y(n,k) · V(k)) of the node's power.
                Complex term = at(n).times(new Complex(island.conductance[e], island.susceptance[e])
                        .times(at(k))
                        .conjugate());
                double p = k == n ? own.re() : 0;
                double q = k == n ? own.im() : 0;
                set(matrix, transposed, 2 * n, 2 * k, term.im() - q);
                if (!island.holdsVoltage(k)) {
                    set(matrix, transposed, 2 * n, 2 * k + 1, (term.re() + p) / magnitude[k]);
                }
                if (!island.holdsVoltage(n)) {
                    set(matrix, transposed, 2 * n + 1, 2 * k, p - term.re());
                    if (!island.holdsVoltage(k)) {
                        set(matrix, transposed, 2 * n + 1, 2 * k + 1, (term.im() + q) / magnitude[k]);
                    }
                } else if (k == n) {
                    matrix.set(2 * n + 1, 2 * n + 1, 1);
                }
            }
        }
        return matrix;
    }

    private static void set(SparseLu matrix, boolean transposed, int equation, int unknown, double value) {
        matrix.set(transposed ? unknown : equation, transposed ? equation : unknown, value);
    }
}
