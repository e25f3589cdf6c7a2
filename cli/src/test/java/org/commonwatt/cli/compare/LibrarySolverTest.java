package org.commonwatt.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.assertj.core.api.SoftAssertions;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.OneLam;
import org.commonwatt.mechanism.RandomMarket;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.TestProsumer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The mechanism and the five regimes against a general QP solver, on markets small enough for it. */
class LibrarySolverTest {
    private static final int SEEDS = Integer.getInteger("seeds", 2);

    @ParameterizedTest
    @EnumSource(RandomMarket.Kind.class)
    void oneLamSolvesItsConvexProblem(RandomMarket.Kind kind) {
        for (long seed = 0; seed < SEEDS; seed++) {
            RandomMarket drawn = small(RandomMarket.of(kind, seed), 1);
            for (double basePrice : new double[] {-0.02, 0.07, 0.3}) {
                assertThat(OneLam.sharesKw(
                                communities(drawn, Settings.defaults()),
                                drawn.market().communities().get(0),
                                basePrice))
                        .as("seed %d at %s", seed, basePrice)
                        .containsExactly(
                                new ConvexProblem(drawn, true)
                                        .atBasePrice(basePrice)
                                        .orElseThrow()
                                        .sharedKw(),
                                within(1e-3));
            }
        }
    }

    @ParameterizedTest
    @EnumSource(RandomMarket.Kind.class)
    void theTwoLayersSolveTheirConvexProblem(RandomMarket.Kind kind) {
        for (long seed = 0; seed < SEEDS; seed++) {
            RandomMarket drawn = small(RandomMarket.of(kind, seed), 4);
            Settings settings = Settings.fast(1e-6);
            double[] sharedKw = drawn.clear(settings, null, communities(drawn, settings)).shares().stream()
                    .flatMapToDouble(shares -> Arrays.stream(shares.sharedKw()))
                    .toArray();
            assertThat(sharedKw)
                    .as("seed %d", seed)
                    .containsExactly(
                            new ConvexProblem(drawn, true)
                                    .wideArea()
                                    .orElseThrow()
                                    .sharedKw(),
                            within(1e-3));
        }
    }

    @ParameterizedTest
    @EnumSource(Variant.class)
    void everyRegimeHasTheSolversCostOrLikeItHasNoSolution(Variant variant) {
        SoftAssertions softly = new SoftAssertions();
        Set<Boolean> solvable = new HashSet<>();
        for (RandomMarket.Kind kind : RandomMarket.Kind.values()) {
            for (long seed = 0; seed < SEEDS; seed++) {
                RandomMarket drawn = variant.of(small(RandomMarket.of(kind, seed), 4));
                Comparison comparison = Variant.compare(drawn);
                for (Regime regime : Regime.values()) {
                    String place = kind + " seed " + seed + " " + regime;
                    Optional<ConvexProblem.Solution> expected;
                    try {
                        expected = solve(drawn, regime);
                    } catch (AssertionError e) {
                        softly.fail(place + ": " + e.getMessage());
                        continue;
                    }
                    Verdict verdict = comparison.verdict(regime);
                    if (expected.isPresent() && verdict instanceof Verdict.Solved solved) {
                        double cost = expected.get().costPerHour();
                        softly.assertThat(solved.totalCost())
                                .as(place)
                                .isCloseTo(cost, within(1e-5 * Math.max(1, Math.abs(cost))));
                    } else {
                        softly.assertThat(expected.isEmpty() && verdict instanceof Verdict.NoSolution)
                                .as("%s: %s against %s", place, verdict, expected)
                                .isTrue();
                    }
                    if (regime == Regime.WO) {
                        solvable.add(expected.isPresent());
                    }
                }
            }
        }
        softly.assertAll();
        assertThat(solvable).hasSize(variant == Variant.ISLANDED || variant == Variant.FORCED ? 2 : 1);
    }

    private static InProcessCommunities communities(RandomMarket drawn, Settings settings) {
        return new InProcessCommunities(drawn.market().utility(), settings, drawn.membersAs(Prosumer::new));
    }

    private static Optional<ConvexProblem.Solution> solve(RandomMarket drawn, Regime regime) {
        ConvexProblem problem = new ConvexProblem(drawn, regime == Regime.LS || regime == Regime.WS);
        return switch (regime) {
            case SS -> problem.alone();
            case LS, LO -> problem.local();
            case WS, WO -> problem.wideArea();
        };
    }

    /** The first two members of the first communities, with limits that shrink too, so that they still bind. */
    private static RandomMarket small(RandomMarket drawn, int count) {
        Market m = drawn.market();
        List<Community> communities = m.communities().stream().limit(count).toList();
        Map<String, List<TestProsumer>> members = new LinkedHashMap<>();
        communities.forEach(c -> members.put(
                c.id(), drawn.members().get(c.id()).stream().limit(2).toList()));
        List<Line> lines = m.lines().stream()
                .map(l -> new Line(l.fromBus(), l.toBus(), l.limitKw() == null ? null : l.limitKw() / 8, l.reactance()))
                .toList();
        List<Constraint> constraints = new ArrayList<>();
        for (Constraint constraint : m.constraints()) {
            Map<String, Double> factors = new HashMap<>(constraint.factors());
            factors.keySet().retainAll(members.keySet());
            constraints.add(new Constraint(constraint.id(), factors, constraint.limitKw() / 8));
        }
        return new RandomMarket(new Market(m.utility(), m.rootBus(), lines, communities, constraints), members);
    }
}
