package org.commonwatt.cli.audit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.PaperSettings;
import org.commonwatt.mechanism.RandomMarket;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Start;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.TestProsumer;
import org.junit.jupiter.api.Test;

/** Whatever the mechanism does on a random market, its log verifies. {@code -Dseeds=N} tries more markets. */
class HonestLogsTest {
    private static final int SEEDS = Integer.getInteger("seeds", 12);
    private static final double[] TOLERANCES_KW = {1e-3, 1e-3, 1e-7, 0.1};

    private final Map<Status, Integer> seen = new TreeMap<>();
    private final List<String> failures = new ArrayList<>();

    @Test
    void underFast() throws IOException {
        for (RandomMarket.Kind kind : RandomMarket.Kind.values()) {
            for (int seed = 0; seed < SEEDS; seed++) {
                Random random =
                        new Random(new SplittableRandom(31L * seed + kind.name().hashCode()).nextLong());
                Settings settings = Settings.fast(TOLERANCES_KW[random.nextInt(TOLERANCES_KW.length)])
                        .withMaxRounds(random.nextInt(8) == 0 ? 2 : 30);
                RandomMarket market = RandomMarket.of(kind, seed);
                LoggedClearing cold = check(kind + " " + seed, market, settings, null, random);
                Start start = cold.result().status() == Status.CLEARED
                        ? Start.from(cold.result().prices(), cold.result().communities())
                        : null;
                check(kind + " " + seed + ", next", changed(market, random), settings, start, random);
            }
        }
        assertThat(failures).isEmpty();
        assertThat(seen).containsKeys(Status.CLEARED, Status.INFEASIBLE, Status.NOT_CONVERGED);
    }

    @Test
    void underPaper() throws IOException {
        List<RandomMarket.Kind> kinds = List.of(RandomMarket.Kind.values());
        List<Settings> all = List.of(
                Settings.paper(0.1).withMaxRounds(150),
                Settings.published(0.1).withMaxRounds(20),
                paper(1e-3, null, 2000),
                paper(1e5, null, 2000),
                paper(null, 1e-3, 2000),
                paper(null, null, 3));
        for (int seed = 0; seed < SEEDS / 4; seed++) {
            for (int k = 0; k < all.size(); k++) {
                RandomMarket.Kind kind = kinds.get((4 * seed + k) % kinds.size());
                RandomMarket market = RandomMarket.of(kind, seed);
                Start start = seed % 2 == 0
                        ? null
                        : market.clear(Settings.defaults(), null).asStart();
                check(
                        kind + " " + seed + ", settings " + k,
                        market,
                        all.get(k),
                        start,
                        new Random(new SplittableRandom(seed).nextLong()));
            }
        }
        assertThat(failures).isEmpty();
        assertThat(seen).containsKeys(Status.CLEARED, Status.NOT_CONVERGED);
    }

    private static Settings paper(Double step, Double wamTolerance, int maxExchanges) {
        return new Settings(
                Algorithm.PAPER,
                0.1,
                150,
                new PaperSettings(step, step, 0.2, null, 1e-5, false, wamTolerance, maxExchanges));
    }

    private LoggedClearing check(String name, RandomMarket market, Settings settings, Start start, Random random)
            throws IOException {
        Communities communities = random.nextBoolean()
                ? new UnreliableCommunities(market, settings, random)
                : new InProcessCommunities(market.market().utility(), settings, market.membersAs(Prosumer::new));
        LoggedClearing clearing = LoggedClearing.of(market, settings, start, communities);
        Status status = clearing.result().status();
        seen.merge(status, 1, Integer::sum);
        try {
            assertThat(clearing.verify().outcomes()).containsOnlyKeys(status);
        } catch (AuditFailure | IllegalStateException e) {
            failures.add(name + " (" + status + " in " + clearing.rounds().size() + ", tolerance "
                    + settings.toleranceKw() + "): " + e.getMessage());
            return clearing;
        }
        if (status == Status.CLEARED
                && clearing.result().communities().stream().anyMatch(one -> one.netExportKw() != 0)) {
            assertThatThrownBy(
                            clearing.endedAs(
                                    Status.INFEASIBLE, clearing.rounds().size())::verify,
                            "%s is feasible",
                            name)
                    .as(name)
                    .hasMessageContaining("do not end the clearing as infeasible");
        }
        return clearing;
    }

    /** The next interval: other demand, and at times no utility or a limit less. Without a utility, many are infeasible. */
    private static RandomMarket changed(RandomMarket before, Random random) {
        double scale = 0.5 + random.nextDouble();
        Map<String, List<TestProsumer>> members = new HashMap<>();
        before.members()
                .forEach((id, prosumers) -> members.put(
                        id,
                        prosumers.stream()
                                .map(one -> new TestProsumer(
                                        one.id(),
                                        scale * one.demandKw(),
                                        one.minGenerationKw(),
                                        one.maxGenerationKw(),
                                        one.costLinear(),
                                        one.costQuadratic(),
                                        one.maxShareKw()))
                                .toList()));
        Market market = before.market();
        List<Line> lines = new ArrayList<>(market.lines());
        if (random.nextInt(3) == 0) {
            lines.set(
                    0,
                    new Line(
                            lines.get(0).fromBus(),
                            lines.get(0).toBus(),
                            null,
                            lines.get(0).reactance()));
        }
        return new RandomMarket(
                new Market(
                        random.nextBoolean() ? null : market.utility(),
                        market.rootBus(),
                        lines,
                        market.communities(),
                        market.constraints()),
                members);
    }
}
