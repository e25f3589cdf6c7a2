package org.commonwatt.cli.bench;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.generate.PaperCase;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;

/**
 * Names a market, so that the benchmark and its agents' process each build the same one. Its demand moves by more than
 * 2% from each interval to the next, since an unchanged market would clear in one exchange.
 *
 * @param scale copies of the paper's case, drawn from the seed; 0 for the bundled ieee123
 * @param maxCommunities keeps only the first communities
 * @param maxMembers keeps only the first members of each
 */
record LiveMarket(long seed, int scale, int maxCommunities, int maxMembers) {
    static final LiveMarket IEEE123 = generated(0, 0);

    /** A Monday's midnight, which is on every schedule's grid. */
    private static final Instant FIRST = Instant.parse("2026-01-05T00:00:00Z");

    private static final List<Double> DEMAND_FACTORS = List.of(1.0, 1.025, 1.05, 1.025);

    static LiveMarket generated(long seed, int scale) {
        return new LiveMarket(seed, scale, Integer.MAX_VALUE, Integer.MAX_VALUE);
    }

    LiveMarket cutTo(int communities, int membersEach) {
        return new LiveMarket(seed, scale, communities, membersEach);
    }

    Scenario scenario() {
        Scenario whole = scale == 0 ? ScenarioReader.bundled() : PaperCase.generate(seed, scale);
        Market all = whole.market();
        List<Community> kept = all.communities().stream().limit(maxCommunities).toList();
        Market market = new Market(all.utility(), all.root(), all.lines(), kept, all.constraints());
        return with(whole, market, members -> members.stream().limit(maxMembers).toList());
    }

    static Instant startOf(Scenario scenario, int interval) {
        return FIRST.plus(Duration.ofMinutes((long) interval * scenario.intervalMinutes()));
    }

    static double demandFactor(Instant start, int intervalMinutes) {
        long interval = Duration.between(FIRST, start).toMinutes() / intervalMinutes;
        return DEMAND_FACTORS.get(Math.floorMod(interval, DEMAND_FACTORS.size()));
    }

    static Scenario moved(Scenario base, double demandFactor) {
        return with(base, base.market(), members -> moved(members, demandFactor));
    }

    static List<Prosumer> moved(List<Prosumer> members, double demandFactor) {
        return members.stream()
                .map(one -> new Prosumer(
                        one.id(),
                        one.demandKw() * demandFactor,
                        one.minGenerationKw(),
                        one.maxGenerationKw(),
                        one.costLinear(),
                        one.costQuadratic(),
                        one.maxShareKw()))
                .toList();
    }

    private static Scenario with(Scenario base, Market market, UnaryOperator<List<Prosumer>> change) {
        Map<String, List<Prosumer>> members = new LinkedHashMap<>();
        market.communities()
                .forEach(one -> members.put(
                        one.id(),
                        change.apply(Objects.requireNonNull(base.members().get(one.id())))));
        return new Scenario(
                base.name(), base.currency(), base.intervalMinutes(), base.timeZone(), market, members, Set.of());
    }
}
