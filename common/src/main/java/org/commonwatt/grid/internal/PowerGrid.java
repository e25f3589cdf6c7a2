package org.commonwatt.grid.internal;

import java.util.List;
import java.util.Map;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;

/**
 * The energised part of a balanced AC grid, in per unit of {@code baseKva} and of each bus's nominal voltage.
 *
 * @param buses the node of each of the file's buses, in its order; buses that a closed switch joins share one
 * @param unsupplied the file's buses that are out of service, or have no path to a source
 * @param costFaults why some generator's cost could not be read, which does not matter to a power flow
 */
public record PowerGrid(
        double baseKva,
        List<Node> nodes,
        Map<String, Integer> buses,
        List<String> unsupplied,
        List<Branch> branches,
        List<Device> devices,
        List<Fault> costFaults) {

    /** What is fixed at a node. */
    public enum Control {
        /** Active and reactive power. */
        PQ,
        /** Active power and the voltage's magnitude. */
        PV,
        /** The voltage's magnitude and angle: a source. */
        SLACK
    }

    /**
     * A point with one voltage.
     *
     * @param bus the first bus on it; absent at the open end of a branch
     * @param voltagePu like {@code angleRad}, a set point where {@code control} fixes it, and elsewhere a first guess
     */
    public record Node(
            @Nullable String bus,
            Control control,
            double voltagePu,
            double angleRad,
            double minPu,
            double maxPu,
            Complex shunt) {
        Node with(Control other, double otherPu, double otherRad) {
            return new Node(bus, other, otherPu, otherRad, minPu, maxPu, shunt);
        }
    }

    /** A pi section behind an ideal transformer of {@code ratio} and {@code shiftRad} at the from end. */
    public record Section(Complex impedance, Complex fromShunt, Complex toShunt, double ratio, double shiftRad) {
        /** A line, with half of its {@code shunt} admittance at each end. */
        public static Section line(Complex impedance, Complex shunt) {
            return new Section(impedance, shunt.times(0.5), shunt.times(0.5), 1, 0);
        }
    }

    /**
     * One end of a branch.
     *
     * @param ratingKva the rated current, as the power that it carries at nominal voltage; infinite for none
     */
    public record End(String bus, int node, double ratingKva) {}

    /** A line or transformer, named as in the file. */
    public record Branch(String name, End from, End to, Section section) {
        /** Such as {@code trafo 3 (12 -> 40)}. */
        public String label() {
            return name + " (" + from.bus() + " -> " + to.bus() + ")";
        }
    }

    /** A cost per hour of {@code quadratic/2 · kW² + linear · kW}. */
    public record Cost(double linear, double quadratic) {}

    /** What a device is. A source makes up whatever the rest needs. */
    public enum Role {
        LOAD,
        GENERATOR,
        SOURCE
    }

    /**
     * A load, generator or source.
     *
     * @param exportKva the power that the file gives it, positive into the grid
     * @param minKw with {@code maxKw}, the range in which it can be dispatched
     */
    public record Device(
            String name,
            Role role,
            int node,
            Complex exportKva,
            double minKw,
            double maxKw,
            @Nullable Cost cost) {
        public static Device load(String name, int node, Complex demandKva) {
            return new Device(name, Role.LOAD, node, demandKva.times(-1), -demandKva.re(), -demandKva.re(), null);
        }
    }
}
