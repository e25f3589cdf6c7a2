package org.commonwatt.grid.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.commonwatt.grid.internal.PowerGrid.Branch;
import org.commonwatt.grid.internal.PowerGrid.Control;
import org.commonwatt.grid.internal.PowerGrid.Cost;
import org.commonwatt.grid.internal.PowerGrid.Device;
import org.commonwatt.grid.internal.PowerGrid.End;
import org.commonwatt.grid.internal.PowerGrid.Role;
import org.commonwatt.grid.internal.PowerGrid.Section;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableWriter;
import org.jspecify.annotations.Nullable;

/** Makes a grid of a MATPOWER case, with the conventions of MATPOWER's own power flow. */
final class MatpowerReader {
    private static final List<String> BUS =
            List.of("bus_i", "type", "Pd", "Qd", "Gs", "Bs", "area", "Vm", "Va", "baseKV", "zone", "Vmax", "Vmin");
    private static final List<String> GEN =
            List.of("bus", "Pg", "Qg", "Qmax", "Qmin", "Vg", "mBase", "status", "Pmax", "Pmin");
    private static final List<String> BRANCH =
            List.of("fbus", "tbus", "r", "x", "b", "rateA", "rateB", "rateC", "ratio", "angle", "status");
    private static final Set<String> MAY_BE_INFINITE = Set.of("Pmax", "Pmin", "rateA", "Vmax");

    private static final int PV = 2;
    private static final int REFERENCE = 3;
    private static final int ISOLATED = 4;

    private record Bus(String id, int node, int type) {}

    private final InputFile file;
    private final MatpowerCase fields;
    private final double baseMva;
    private final GridBuilder grid;
    private final Map<String, Bus> buses = new HashMap<>();

    private MatpowerReader(InputFile file, MatpowerCase fields) {
        this.file = file;
        this.fields = fields;
        MatlabMatrix base = required("baseMVA");
        baseMva = base.isScalar() ? base.at(0, 0) : Double.NaN;
        if (!(baseMva > 0 && Double.isFinite(baseMva))) {
            throw new BadInputException(file.place(base.line(0)), "baseMVA must be one number above 0");
        }
        grid = new GridBuilder(1000 * baseMva);
    }

    static PowerGrid read(InputFile file, String text) {
        MatpowerReader reader = new MatpowerReader(file, new MatpowerCase(file, text));
        FaultList faults = new FaultList();
        reader.each("bus", BUS, faults, reader::bus);
        faults.throwIfAny();
        reader.each("gen", GEN, faults, reader::generator);
        reader.each("branch", BRANCH, faults, reader::branch);
        faults.throwIfAny();
        return reader.grid.build(file.name());
    }

    private void bus(Cells row) {
        String id = row.id("bus_i");
        double type = row.number("type");
        if (type != Math.rint(type) || type < 1 || type > ISOLATED) {
            throw row.fault("the type must be 1, 2, 3 or 4, not " + TableWriter.number(type));
        }
        int node = grid.bus(id, row.number("Vmin"), row.number("Vmax"));
        if (buses.put(id, new Bus(id, node, (int) type)) != null) {
            throw row.fault("bus " + id + " is listed twice");
        }
        grid.control(node, Control.PQ, row.number("Vm") > 0 ? row.number("Vm") : 1, Math.toRadians(row.number("Va")));
        grid.shunt(node, row.complex("Gs", "Bs").times(1 / baseMva));
        Complex demandKva = row.complex("Pd", "Qd").times(1000);
        if (demandKva.abs() > 0) {
            grid.add(Device.load("load " + id, node, demandKva));
        }
    }

    /** A bus holds its voltage only while a generator is in service there, and then at the last one's set point. */
    private void generator(Cells row) {
        Bus bus = row.bus("bus");
        if (row.number("status") <= 0 || bus.type() == ISOLATED) {
            return;
        }
        if (bus.type() == PV || bus.type() == REFERENCE) {
            if (row.number("Vg") <= 0) {
                throw row.fault("Vg must be above 0");
            }
            grid.control(
                    bus.node(),
                    bus.type() == PV ? Control.PV : Control.SLACK,
                    row.number("Vg"),
                    grid.node(bus.node()).angleRad());
        }
        grid.add(new Device(
                "gen " + (row.index + 1),
                bus.type() == REFERENCE ? Role.SOURCE : Role.GENERATOR,
                bus.node(),
                row.complex("Pg", "Qg").times(1000),
                1000 * row.number("Pmin"),
                1000 * row.number("Pmax"),
                cost(row.index)));
    }

    private @Nullable Cost cost(int generator) {
        MatlabMatrix costs = fields.field("gencost");
        if (costs == null || generator >= costs.rows()) {
            return null;
        }
        double terms = costs.columns() < 4 ? -1 : costs.at(generator, 3);
        boolean usable = costs.at(generator, 0) == 2 && terms >= 0 && 4 + terms <= costs.columns();
        double[] byPower = new double[3];
        for (int power = 0; usable && power < (int) terms; power++) {
            double coefficient = costs.at(generator, 3 + (int) terms - power);
            if (power < byPower.length) {
                byPower[power] = coefficient;
            }
            usable = power < byPower.length ? Double.isFinite(coefficient) : coefficient == 0;
        }
        if (!usable || byPower[2] < 0) {
            grid.costFault(
                    file.place(costs.line(generator)),
                    "the cost of gen " + (generator + 1) + " is not a convex polynomial of degree 2 or less");
            return null;
        }
        return new Cost(byPower[1] / 1e3, 2 * byPower[2] / 1e6);
    }

    private void branch(Cells row) {
        Bus from = row.bus("fbus");
        Bus to = row.bus("tbus");
        double status = row.number("status");
        if (status != 0 && status != 1) {
            throw row.fault("the status must be 0 or 1, not " + TableWriter.number(status));
        }
        if (status == 0 || from.type() == ISOLATED || to.type() == ISOLATED) {
            return;
        }
        Complex impedance = row.complex("r", "x");
        if (impedance.abs() == 0) {
            throw row.fault("r and x are both 0; give it a small impedance, or merge its buses");
        }
        if (row.number("rateA") < 0 || row.number("ratio") < 0) {
            throw row.fault("rateA and ratio must be 0 or more");
        }
        double ratingKva = row.number("rateA") == 0 ? Double.POSITIVE_INFINITY : 1000 * row.number("rateA");
        Complex charging = new Complex(0, row.number("b") / 2);
        grid.add(new Branch(
                "branch " + (row.index + 1),
                new End(from.id(), from.node(), ratingKva),
                new End(to.id(), to.node(), ratingKva),
                new Section(
                        impedance,
                        charging,
                        charging,
                        row.number("ratio") == 0 ? 1 : row.number("ratio"),
                        Math.toRadians(row.number("angle")))));
    }

    private MatlabMatrix required(String name) {
        MatlabMatrix value = fields.field(name);
        if (value == null || value.rows() == 0) {
            throw new BadInputException(file.name(), "has no mpc." + name + ", which every MATPOWER case needs");
        }
        return value;
    }

    private void each(String name, List<String> columns, FaultList faults, Consumer<Cells> action) {
        MatlabMatrix table = required(name);
        if (table.columns() < columns.size()) {
            throw new BadInputException(
                    file.place(table.line(0)),
                    "mpc." + name + " has " + table.columns() + " columns, and needs " + String.join(", ", columns));
        }
        for (int index = 0; index < table.rows(); index++) {
            try {
                action.accept(new Cells(name, table, columns, index));
            } catch (BadInputException e) {
                faults.addAll(e.faults());
            }
        }
    }

    /** One row of a table. */
    private final class Cells {
        private final String name;
        private final MatlabMatrix table;
        private final List<String> columns;
        private final int index;

        Cells(String name, MatlabMatrix table, List<String> columns, int index) {
            this.name = name;
            this.table = table;
            this.columns = columns;
            this.index = index;
        }

        double number(String column) {
            double value = table.at(index, columns.indexOf(column));
            if (Double.isNaN(value) || (Double.isInfinite(value) && !MAY_BE_INFINITE.contains(column))) {
                throw fault(column + " must be a finite number, not " + value);
            }
            return value;
        }

        Complex complex(String real, String imaginary) {
            return new Complex(number(real), number(imaginary));
        }

        String id(String column) {
            double value = number(column);
            if (value != Math.rint(value)) {
                throw fault(column + " must be a whole number, not " + value);
            }
            return Long.toString((long) value);
        }

        Bus bus(String column) {
            Bus bus = buses.get(id(column));
            if (bus == null) {
                throw fault("there is no bus " + id(column));
            }
            return bus;
        }

        BadInputException fault(String cause) {
            return new BadInputException(
                    file.place(table.line(index)) + ", mpc." + name + " row " + (index + 1), cause);
        }
    }
}
