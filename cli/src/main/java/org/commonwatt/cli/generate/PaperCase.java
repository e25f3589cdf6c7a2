package org.commonwatt.cli.generate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Community;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;

/**
 * The paper's case study, drawn afresh. The feeder, its limits, and each community's size and kind are those of the
 * bundled scenario. {@link Random}'s sequence is fixed by its specification, so a seed means the same on every Java.
 */
public final class PaperCase {
    private final Scenario feeder = ScenarioReader.bundled();
    private final List<Line> lines = new ArrayList<>();
    private final List<Community> communities = new ArrayList<>();
    private final Map<String, List<Prosumer>> members = new LinkedHashMap<>();
    private final Random random;
    private long prosumers;

    private PaperCase(long seed) {
        random = new Random(seed);
    }

    /** {@code scale} copies of the feeder under one root, each with 123 communities and 11,250 prosumers of its own. */
    public static Scenario generate(long seed, int scale) {
        if (scale < 1) {
            throw new BadInputException("--scale", "must be 1 or more, not " + scale);
        }
        PaperCase drawn = new PaperCase(seed);
        for (int copy = 0; copy < scale; copy++) {
            drawn.addFeeder(copy == 0 ? "" : "_" + (copy + 1));
        }
        Market market = new Market(
                new Tariff(0.2, 0.05),
                drawn.feeder.market().root(),
                List.copyOf(drawn.lines),
                List.copyOf(drawn.communities),
                List.of());
        return new Scenario(
                "paper-seed" + seed + "-x" + scale,
                "USD",
                60,
                drawn.feeder.timeZone(),
                market,
                Collections.unmodifiableMap(drawn.members),
                Set.of());
    }

    private void addFeeder(String suffix) {
        for (Line line : feeder.market().lines()) {
            lines.add(
                    new Line(bus(line.fromBus(), suffix), bus(line.toBus(), suffix), line.limitKw(), line.reactance()));
        }
        for (Community model : feeder.market().communities()) {
            List<Prosumer> modelMembers = requireNonNull(feeder.members().get(model.id()));
            int size = modelMembers.size();
            String id = model.id() + suffix;
            communities.add(new Community(
                    id, bus(requireNonNull(model.bus()), suffix), draw(random, 2.5e-3 / size, 5e-3 / size, 1e10)));
            CommunityKind kind = CommunityKind.of(modelMembers);
            List<Prosumer> drawn = new ArrayList<>(size);
            for (int j = 0; j < size; j++) {
                drawn.add(drawProsumer(kind));
            }
            members.put(id, List.copyOf(drawn));
        }
    }

    private Prosumer drawProsumer(CommunityKind kind) {
        prosumers++;
        return new Prosumer(
                "p" + prosumers,
                draw(random, 0, 40, 1e2),
                0,
                kind.drawCapacityKw(random),
                draw(random, 0.01, 0.05, 1e4),
                draw(random, 0.5e-3, 1e-3, 1e6),
                Double.POSITIVE_INFINITY);
    }

    private String bus(String id, String suffix) {
        return id.equals(feeder.market().root()) ? id : id + suffix;
    }

    /** A uniform draw, rounded to {@code 1 / stepsPerUnit} so that the files stay readable. */
    static double draw(Random random, double low, double high, double stepsPerUnit) {
        return Math.rint((low + (high - low) * random.nextDouble()) * stepsPerUnit) / stepsPerUnit;
    }
}
