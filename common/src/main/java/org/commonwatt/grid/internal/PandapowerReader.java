package org.commonwatt.grid.internal;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.commonwatt.grid.internal.PowerGrid.Branch;
import org.commonwatt.grid.internal.PowerGrid.Control;
import org.commonwatt.grid.internal.PowerGrid.Cost;
import org.commonwatt.grid.internal.PowerGrid.Device;
import org.commonwatt.grid.internal.PowerGrid.End;
import org.commonwatt.grid.internal.PowerGrid.Node;
import org.commonwatt.grid.internal.PowerGrid.Role;
import org.commonwatt.grid.internal.PowerGrid.Section;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import tools.jackson.databind.JsonNode;

/** Makes a grid of a pandapower network, with the defaults of pandapower's own power flow. */
final class PandapowerReader {
    static final Set<String> MODELLED = Set.of(
            "bus",
            "switch",
            "line",
            "trafo",
            "impedance",
            "load",
            "storage",
            "ward",
            "shunt",
            "sgen",
            "gen",
            "ext_grid");

    private static final Set<String> NO_EFFECT = Set.of("measurement", "protection", "output_writer");

    /** Options that are applied, or that choose how the same solution is found. */
    private static final Pattern KNOWN_OPTIONS =
            Pattern.compile("trafo_model|calculate_voltage_angles|voltage_depend_loads"
                    + "|algorithm|init\\w*|max_iteration|tolerance_\\w+|numba|lightsim2grid|check_connectivity|trafo_loading"
                    + "|trafo3w_losses|run_control|recycle|v_debug");

    /** pandapower's converters write this current where there is no rating. */
    private static final double NO_RATING_KA = 99_999;

    private record Bus(String id, int node, double kv, boolean inService) {}

    private final PandapowerNet net;
    private final JsonNode options;
    private final double baseMva;
    private final boolean withAngles;
    private final GridBuilder grid;
    private final PandapowerSections sections;
    private final FaultList faults = new FaultList();
    private final Map<String, Bus> buses = new HashMap<>();
    private final Map<String, Cost> costs = new HashMap<>();

    /** Each open switch on a branch, by that branch's name and the bus. */
    private final Map<List<String>, PandapowerRow> openSwitches = new LinkedHashMap<>();

    private PandapowerReader(PandapowerNet net) {
        this.net = net;
        options = net.setting("user_pf_options");
        baseMva = net.isVersion1() ? setting("sn_kva", 1000) / 1000 : setting("sn_mva", 1);
        withAngles = options.path("calculate_voltage_angles").asBoolean(true);
        grid = new GridBuilder(1000 * baseMva);
        sections = new PandapowerSections(
                baseMva,
                setting("f_hz", 50),
                !options.path("trafo_model").asString("t").equals("pi"),
                withAngles);
    }

    static PowerGrid read(InputFile file, String text) {
        return new PandapowerReader(new PandapowerNet(file, text)).read(file.name());
    }

    private PowerGrid read(String file) {
        refuseUnmodelled();
        net.rows("bus").forEach(row -> tried(row, this::addBus));
        faults.throwIfAny();
        readCosts();
        each("switch", this::addSwitch);
        net.rows("line").forEach(row -> tried(row, this::addLine));
        net.rows("trafo").forEach(row -> tried(row, this::addTransformer));
        each("impedance", this::addImpedance);
        eachAtBus("load", this::addLoad);
        eachAtBus("storage", this::addLoad);
        eachAtBus("ward", this::addWard);
        eachAtBus("shunt", this::addShunt);
        eachAtBus(
                "sgen", (row, bus) -> addGenerator(row, bus, Role.GENERATOR, scaledKva(row, row.number("q_mvar", 0))));
        eachAtBus("gen", (row, bus) -> {
            boolean slack = row.flag("slack", false);
            hold(row, bus, slack ? Control.SLACK : Control.PV, 0);
            addGenerator(row, bus, slack ? Role.SOURCE : Role.GENERATOR, scaledKva(row, 0));
        });
        eachAtBus("ext_grid", (row, bus) -> {
            hold(row, bus, Control.SLACK, withAngles ? Math.toRadians(row.number("va_degree", 0)) : 0);
            addGenerator(row, bus, Role.SOURCE, Complex.ZERO);
        });
        faults.throwIfAny();
        openSwitches.forEach((at, row) -> faults.add(row.place(), "there is no " + at.get(0) + " at bus " + at.get(1)));
        faults.throwIfAny();
        return grid.build(file);
    }

    private double setting(String name, double byDefault) {
        double value = net.setting(name).isMissingNode()
                ? byDefault
                : net.setting(name).asDouble(Double.NaN);
        if (!(value > 0 && Double.isFinite(value))) {
            throw new BadInputException(net.place(name), "must be a number above 0");
        }
        return value;
    }

    /** A table describes equipment if its rows can be in service, or stand at a bus. */
    private void refuseUnmodelled() {
        options.forEachEntry((name, value) -> {
            if (!KNOWN_OPTIONS.matcher(name).matches()
                    && !value.isNull()
                    && !(value.isBoolean() && !value.booleanValue())) {
                faults.add(net.place("user_pf_options"), "the option " + FaultList.quote(name) + " is not modelled");
            }
        });
        for (String table : net.names()) {
            if (!MODELLED.contains(table) && !NO_EFFECT.contains(table)) {
                each(table, row -> {
                    if (row.columns().stream().anyMatch(column -> column.matches("in_service|(\\w+_)?bus"))) {
                        throw row.fault("this kind of element is not modelled; replace it, or take it out of service");
                    }
                });
            }
        }
    }

    private void readCosts() {
        for (PandapowerRow row : net.rows("poly_cost")) {
            double quadratic = row.number("cp2_eur_per_mw2", 0);
            if (quadratic < 0) {
                grid.costFault(row.place(), "the cost is not convex");
            }
            costs.put(
                    row.text("et") + " " + row.reference("element"),
                    new Cost(row.number("cp1_eur_per_mw", 0) / 1e3, 2 * quadratic / 1e6));
        }
        for (String table : List.of("pwl_cost", "piecewise_linear_cost", "polynomial_cost")) {
            net.rows(table).forEach(row -> grid.costFault(row.place(), "only the costs in poly_cost are read"));
        }
    }

    /** pandapower fills in 0 and 2 where a bus has no band. */
    private void addBus(PandapowerRow row) {
        double maxPu = row.number("max_vm_pu", Double.NaN);
        int node = grid.bus(row.index(), row.number("min_vm_pu", Double.NaN), maxPu == 2 ? Double.NaN : maxPu);
        if (buses.put(row.index(), new Bus(row.index(), node, row.positive("vn_kv"), row.inService())) != null) {
            throw row.fault("this index is listed twice");
        }
    }

    private void addSwitch(PandapowerRow row) {
        Bus bus = bus(row, "bus");
        boolean closed = row.flag("closed", true);
        switch (row.text("et")) {
            case "b" -> {
                Bus other = bus(row, "element");
                if (closed && bus.inService() && other.inService()) {
                    join(row, bus, other);
                }
            }
            case "l", "t" -> {
                if (!closed) {
                    String branch = (row.text("et").equals("l") ? "line " : "trafo ") + row.reference("element");
                    openSwitches.put(List.of(branch, bus.id()), row);
                }
            }
            case "t3" -> {
                // Its transformer is refused or out of service.
            }
            default -> throw row.fault("et must be b, l, t or t3, not " + FaultList.quote(row.text("et")));
        }
    }

    private void join(PandapowerRow row, Bus bus, Bus other) {
        double ohm = row.number("z_ohm", 0);
        if (ohm > 0) {
            double ratingKva = ratingKva(row.number("in_ka", 0), bus);
            addBranch(row, end(row, bus, ratingKva), end(row, other, ratingKva), sections.closedSwitch(ohm, bus.kv()));
        } else {
            grid.fuse(bus.node(), other.node());
        }
    }

    private void addLine(PandapowerRow row) {
        Bus from = bus(row, "from_bus");
        Bus to = bus(row, "to_bus");
        double ka = row.number("max_i_ka", 0);
        End fromEnd = end(row, from, ratingKva(ka, from) * derating(row));
        End toEnd = end(row, to, ratingKva(ka, to) * derating(row));
        if (row.inService()) {
            addBranch(row, fromEnd, toEnd, sections.line(row, from.kv()));
        }
    }

    private void addTransformer(PandapowerRow row) {
        Bus high = bus(row, "hv_bus");
        Bus low = bus(row, "lv_bus");
        double ratedKva = 1000 * row.positive("sn_mva") * derating(row);
        End highEnd = end(row, high, ratedKva * high.kv() / row.positive("vn_hv_kv"));
        End lowEnd = end(row, low, ratedKva * low.kv() / row.positive("vn_lv_kv"));
        if (row.inService() && high.inService() && low.inService()) {
            addBranch(row, highEnd, lowEnd, sections.transformer(row, high.kv(), low.kv()));
        }
    }

    private void addImpedance(PandapowerRow row) {
        Bus from = bus(row, "from_bus");
        Bus to = bus(row, "to_bus");
        if (from.inService() && to.inService()) {
            addBranch(
                    row,
                    end(row, from, Double.POSITIVE_INFINITY),
                    end(row, to, Double.POSITIVE_INFINITY),
                    sections.impedance(row));
        }
    }

    private static double ratingKva(double ka, Bus bus) {
        return ka > 0 && ka < NO_RATING_KA ? 1000 * Math.sqrt(3) * bus.kv() * ka : Double.POSITIVE_INFINITY;
    }

    private static double derating(PandapowerRow row) {
        double percent = row.number("max_loading_percent", 0);
        return row.factor("df") * row.factor("parallel") * (percent > 0 ? percent / 100 : 1);
    }

    private End end(PandapowerRow branch, Bus bus, double ratingKva) {
        boolean open = openSwitches.remove(List.of(branch.name(), bus.id())) != null || !bus.inService();
        return new End(bus.id(), open ? grid.openEnd() : bus.node(), ratingKva);
    }

    private void addBranch(PandapowerRow row, End from, End to, Section section) {
        if (!(section.impedance().abs() > 0)) {
            throw row.fault("has no impedance; give it a small one, or use a switch");
        }
        grid.add(new Branch(row.name(), from, to, section));
    }

    private void addLoad(PandapowerRow row, Bus bus) {
        for (String column : new TreeSet<>(row.columns())) {
            if (column.matches("const_[zi]\\w*_percent")
                    && row.number(column, 0) != 0
                    && options.path("voltage_depend_loads").asBoolean(true)) {
                throw row.fault(column + " is not 0, and loads that depend on the voltage are not modelled");
            }
        }
        grid.add(Device.load(row.name(), bus.node(), scaledKva(row, row.number("q_mvar", 0))));
    }

    private void addWard(PandapowerRow row, Bus bus) {
        grid.add(Device.load(
                row.name(), bus.node(), new Complex(row.number("ps_mw"), row.number("qs_mvar")).times(1000)));
        grid.shunt(bus.node(), new Complex(row.number("pz_mw"), -row.number("qz_mvar")).times(1 / baseMva));
    }

    private void addShunt(PandapowerRow row, Bus bus) {
        if (row.flag("step_dependency_table", false)) {
            throw row.fault("a shunt whose power follows a table of its steps is not modelled");
        }
        double ratio = bus.kv() / row.number("vn_kv", bus.kv());
        grid.shunt(
                bus.node(),
                new Complex(row.number("p_mw"), -row.number("q_mvar"))
                        .times(row.number("step", 1) * ratio * ratio / baseMva));
    }

    private static Complex scaledKva(PandapowerRow row, double mvar) {
        return new Complex(row.number("p_mw"), mvar).times(1000 * row.number("scaling", 1));
    }

    private void addGenerator(PandapowerRow row, Bus bus, Role role, Complex writtenKva) {
        boolean old = net.isVersion1();
        double sign = old ? -1 : 1;
        Complex exportKva = writtenKva.times(sign);
        double minKw = 1000 * sign * row.number(old ? "max_p_mw" : "min_p_mw", Double.NaN);
        double maxKw = 1000 * sign * row.number(old ? "min_p_mw" : "max_p_mw", Double.NaN);
        grid.add(new Device(
                row.name(),
                role,
                bus.node(),
                exportKva,
                Double.isNaN(minKw) ? Math.min(exportKva.re(), 0) : minKw,
                !Double.isNaN(maxKw)
                        ? maxKw
                        : role == Role.SOURCE ? Double.POSITIVE_INFINITY : Math.max(exportKva.re(), 0),
                costs.get(row.name())));
    }

    private void hold(PandapowerRow row, Bus bus, Control control, double angleRad) {
        Node node = grid.node(bus.node());
        if (node.control() != Control.PQ && Math.abs(node.voltagePu() - row.positive("vm_pu")) > 1e-9) {
            throw row.fault("vm_pu differs from another set point at bus " + bus.id());
        }
        if (control.compareTo(node.control()) >= 0) {
            grid.control(bus.node(), control, row.positive("vm_pu"), angleRad);
        }
    }

    private Bus bus(PandapowerRow row, String column) {
        Bus bus = buses.get(row.reference(column));
        if (bus == null) {
            throw row.fault(column + ": there is no bus " + row.reference(column));
        }
        return bus;
    }

    private void eachAtBus(String table, BiConsumer<PandapowerRow, Bus> action) {
        each(table, row -> {
            Bus bus = bus(row, "bus");
            if (bus.inService()) {
                action.accept(row, bus);
            }
        });
    }

    /** The rows that are in service. */
    private void each(String table, Consumer<PandapowerRow> action) {
        net.rows(table).stream().filter(PandapowerRow::inService).forEach(row -> tried(row, action));
    }

    private void tried(PandapowerRow row, Consumer<PandapowerRow> action) {
        try {
            action.accept(row);
        } catch (BadInputException e) {
            faults.addAll(e.faults());
        }
    }
}
