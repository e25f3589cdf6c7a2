package org.commonwatt.cli.generate;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.grid.internal.Complex;
import org.commonwatt.grid.internal.PowerGrid;
import org.commonwatt.grid.internal.PowerGrid.Branch;
import org.commonwatt.grid.internal.PowerGrid.Control;
import org.commonwatt.grid.internal.PowerGrid.Cost;
import org.commonwatt.grid.internal.PowerGrid.Device;
import org.commonwatt.grid.internal.PowerGrid.Role;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Community;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * The scenario of a grid file: a prosumer for each load and generator, and a community for each bus that has any. Where
 * generators compete on the file's costs there is no utility. In any other grid, a utility stands for the sources.
 */
final class GridScenario {
    private static final Tariff PLACEHOLDER = new Tariff(0.3, 0.08);

    /** The bus above several sources, which a market needs since its network is one piece. */
    private static final String UPSTREAM = "upstream";

    /** The default elasticity moves a community's price by this share when it trades all that it can. */
    private static final double PRICE_SHIFT = 0.01;

    /** The most that a prosumer's power may be. */
    private static final double MAX_KW = 1e9;

    private final PowerGrid grid;
    private final List<String> sources;
    private final boolean competing;
    private final List<String> notes = new ArrayList<>();
    private final Map<String, String> busOf = new HashMap<>();
    private final Scenario scenario;

    /** An absent {@code elasticity} is chosen for each community, to suit its size. */
    GridScenario(String name, PowerGrid grid, @Nullable Double elasticity) {
        BadInputException.throwIfAny(grid.costFaults());
        this.grid = grid;
        sources = grid.nodes().stream()
                .filter(node -> node.control() == Control.SLACK)
                .map(node -> requireNonNull(node.bus()))
                .toList();
        List<Device> generators = grid.devices().stream()
                .filter(device -> device.role() != Role.LOAD)
                .toList();
        competing = sources.size() == 1
                && generators.size() > 1
                && generators.stream().allMatch(one -> one.cost() != null);
        if (!competing) {
            notes.add("A utility stands for the grid's sources. Its prices in market.json are placeholders.");
        }

        Map<String, List<Prosumer>> members = new LinkedHashMap<>();
        grid.devices().stream()
                .filter(device -> competing || device.role() != Role.SOURCE)
                .sorted(Comparator.comparingInt(Device::node))
                .forEach(device -> {
                    String bus = requireNonNull(grid.nodes().get(device.node()).bus());
                    busOf.put("bus-" + bus, bus);
                    members.computeIfAbsent("bus-" + bus, first -> new ArrayList<>())
                            .add(prosumer(device));
                });
        if (members.isEmpty()) {
            throw new BadInputException("--from-grid", "the grid has no load or generator to make a prosumer of");
        }
        double price = competing ? typicalCost(members) : PLACEHOLDER.buyPrice();
        List<Community> communities = new ArrayList<>();
        members.forEach((id, own) -> communities.add(
                new Community(id, busOf.get(id), elasticity != null ? elasticity : elasticity(price, own))));
        List<Line> lines = lines();
        Market market = new Market(
                competing ? null : PLACEHOLDER,
                sources.size() == 1 ? sources.get(0) : UPSTREAM,
                lines,
                communities,
                List.of());
        BadInputException.throwIfAny(market.faults());
        scenario = new Scenario(name, "EUR", 60, ZoneId.of("UTC"), market, members, Set.of());
    }

    Scenario scenario() {
        return scenario;
    }

    /** What the scenario assumes or leaves out. */
    List<String> notes() {
        return notes;
    }

    private Prosumer prosumer(Device device) {
        String id = device.name().replace(' ', '-');
        if (device.role() == Role.LOAD) {
            return new Prosumer(id, 0.0 - device.exportKva().re(), 0, 0, 0, 0, Double.POSITIVE_INFINITY);
        }
        Cost cost = requireNonNullElse(device.cost(), new Cost(0, 0));
        // An unbounded generator can serve all demand where it competes, and elsewhere makes what the file says.
        double boundKw = competing
                ? Math.min(
                        MAX_KW,
                        2
                                * grid.devices().stream()
                                        .mapToDouble(
                                                one -> Math.abs(one.exportKva().re()))
                                        .sum())
                : Math.abs(device.exportKva().re());
        double minKw = device.minKw() > -MAX_KW ? device.minKw() : competing ? -boundKw : 0;
        double maxKw = device.maxKw() < MAX_KW ? device.maxKw() : boundKw;
        Prosumer prosumer =
                new Prosumer(id, 0, minKw, maxKw, cost.linear(), cost.quadratic(), Double.POSITIVE_INFINITY);
        BadInputException.throwIfAny(prosumer.faults().stream()
                .map(fault -> new Fault("--from-grid, " + device.name() + ", " + fault.place(), fault.cause()))
                .toList());
        return prosumer;
    }

    /** The generators' marginal costs at half of their output, weighted by that. */
    private static double typicalCost(Map<String, List<Prosumer>> members) {
        double kw = 0;
        double perHour = 0;
        for (Prosumer p : members.values().stream().flatMap(List::stream).toList()) {
            double halfKw = Math.abs(p.maxGenerationKw()) / 2;
            kw += halfKw;
            perHour += halfKw * Math.abs(p.costLinear() + p.costQuadratic() * halfKw);
        }
        return perHour > 0 ? perHour / kw : PLACEHOLDER.buyPrice();
    }

    private static double elasticity(double price, List<Prosumer> members) {
        double sizeKw = members.stream()
                .mapToDouble(p -> Math.abs(p.demandKw()) + Math.max(p.maxGenerationKw(), -p.minGenerationKw()))
                .sum();
        return BigDecimal.valueOf(PRICE_SHIFT * price / Math.max(sizeKw, 1))
                .round(new MathContext(2))
                .doubleValue();
    }

    /** As in a DC power flow, a reactance counts times its tap ratio. */
    private List<Line> lines() {
        List<Line> lines = new ArrayList<>();
        List<String> inexact = new ArrayList<>();
        for (Branch branch : grid.branches()) {
            String from = grid.nodes().get(branch.from().node()).bus();
            String to = grid.nodes().get(branch.to().node()).bus();
            if (from != null && to != null && !from.equals(to)) {
                Complex impedance = branch.section().impedance();
                double limitKw = Math.min(branch.from().ratingKva(), branch.to().ratingKva());
                double reactance = (impedance.im() > 0 ? impedance.im() : impedance.abs())
                        * branch.section().ratio();
                lines.add(new Line(from, to, Double.isFinite(limitKw) ? limitKw : null, reactance));
                if (impedance.im() <= 0 || branch.section().shiftRad() != 0) {
                    inexact.add(branch.label());
                }
            }
        }
        boolean meshed =
                lines.size() > grid.buses().values().stream().distinct().count() - sources.size();
        if (meshed && !inexact.isEmpty()) {
            notes.add(
                    "lines.csv cannot hold a phase shift, or a reactance of 0 or less. Flows in a loop may be off for "
                            + inexact.size() + " of the branches, such as " + inexact.get(0) + ".");
        }
        if (sources.size() > 1) {
            double least = lines.stream()
                    .mapToDouble(line -> requireNonNull(line.reactance()))
                    .min()
                    .orElse(1);
            sources.forEach(source -> lines.add(new Line(UPSTREAM, source, null, least)));
            notes.add("Lines with no limit join the " + sources.size() + " sources to the bus '" + UPSTREAM + "'.");
        }
        return lines;
    }
}
