package org.commonwatt.cli.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import org.assertj.core.api.SoftAssertions;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.RandomMarket;
import org.commonwatt.mechanism.TestProsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class ComparisonTest {
    private static final int SEEDS = Integer.getInteger("markets", 8);
    private static final double NO_CAP = Double.POSITIVE_INFINITY;

    @ParameterizedTest
    @EnumSource(Variant.class)
    void everyRegimeIsDecidedAndNoMarketBeatsItsOptimum(Variant variant) {
        SoftAssertions softly = new SoftAssertions();
        for (RandomMarket.Kind kind : RandomMarket.Kind.values()) {
            for (long seed = 0; seed < SEEDS; seed++) {
                Comparison comparison = Variant.compare(variant.of(RandomMarket.of(kind, seed)));
                String place = kind + " seed " + seed;
                for (Regime regime : Regime.values()) {
                    softly.assertThat(comparison.verdict(regime))
                            .as(place + " " + regime)
                            .isNotInstanceOf(Verdict.NotConverged.class);
                }
                softly.assertThat(comparison.solved(Regime.WO).isPresent())
                        .as(place)
                        .isEqualTo(comparison.solved(Regime.WS).isPresent());
                List<Regime> dearer = List.of(Regime.SS, Regime.LS, Regime.WS, Regime.LO);
                List<Regime> cheaper = List.of(Regime.LS, Regime.LO, Regime.WO, Regime.WO);
                // A forced trade can make the wide area dearer than no trade.
                for (int k = 0; k < (variant == Variant.FORCED ? 3 : 4); k++) {
                    double bound = cost(comparison, dearer.get(k));
                    softly.assertThat(cost(comparison, cheaper.get(k)))
                            .as(place + " " + cheaper.get(k) + " against " + dearer.get(k))
                            .isLessThanOrEqualTo(bound + 1e-4 + 1e-8 * Math.abs(bound));
                }
            }
        }
        softly.assertAll();
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-6, 150, 1e6})
    void theOptimaDoNotDependOnTheCurrency(double rate) {
        for (long seed = 0; seed < SEEDS; seed++) {
            RandomMarket drawn = RandomMarket.of(RandomMarket.Kind.EVERY_LINE_LIMITED, seed);
            Market m = drawn.market();
            Tariff tariff =
                    new Tariff(m.utility().buyPrice() * rate, m.utility().sellPrice() * rate);
            Comparison converted = Variant.compare(new RandomMarket(
                    new Market(tariff, m.rootBus(), m.lines(), m.communities(), m.constraints()),
                    Variant.withCosts(drawn, cost -> cost * rate, cost -> cost * rate)));
            Comparison original = Variant.compare(drawn);
            for (Regime regime : List.of(Regime.LO, Regime.WO)) {
                assertThat(cost(converted, regime) / rate)
                        .as("seed %d %s", seed, regime)
                        .isCloseTo(original.solved(regime).orElseThrow().totalCost(), within(1e-5));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {1e-4, 1e-6, 1e-8, 1e-10})
    void costsThatAlmostTieAreToldApart(double spread) {
        for (long seed = 0; seed < SEEDS; seed++) {
            RandomMarket drawn = RandomMarket.of(RandomMarket.Kind.MESHED, seed);
            double tied = optimum(drawn, cost -> 0.1);
            assertThat(optimum(drawn, cost -> 0.1 + spread * cost))
                    .as("seed %d", seed)
                    .isBetween(tied - 1e-5, tied + 1e-5 + 1e3 * spread);
        }
    }

    /** 4 kW of sun, worth 0.05 where it shines, replace purchases at 0.20 beyond a full line, for half an hour. */
    @Test
    void aFullLineTakesTheWholeSavingAtMarginalPrices() {
        Comparison comparison = twoHomes(new Tariff(0.2, 0.05), 4, NO_CAP);
        Verdict.Solved optimum = comparison.solved(Regime.WO).orElseThrow();
        assertThat(optimum.totalCost()).isCloseTo(0.45, within(1e-8));
        assertThat(optimum.congestionRent()).isCloseTo(0.3, within(1e-8));
        assertThat(comparison.prosumersSaving(Regime.WO).orElseThrow()).isCloseTo(0, within(1e-8));
        assertThat(comparison.solved(Regime.WS).orElseThrow().operators()).isCloseTo(0.016, within(1e-8));
    }

    @ParameterizedTest
    @CsvSource({"10, 10, true", "9.99, 10, false", "10, 9.99, false"})
    void withNoUtilityBothTheLineAndTheCapMustCarryTheDemand(double limitKw, double capKw, boolean solvable) {
        Comparison comparison = twoHomes(null, limitKw, capKw);
        for (Regime regime : List.of(Regime.WS, Regime.WO)) {
            assertThat(comparison.verdict(regime))
                    .isInstanceOf(solvable ? Verdict.Solved.class : Verdict.NoSolution.class);
            assertThat(comparison.saving(regime)).isEmpty();
        }
    }

    @Test
    void aForcedTradeFarBeyondAllDemandIsFound() {
        Market market = new Market(
                new Tariff(0.2, 0.05),
                null,
                List.of(),
                List.of(new Community("a", null, 1e-3), new Community("b", null, 1e-3)),
                List.of(new Constraint("import", Map.of("a", 1.0), -5000)));
        Comparison comparison = Variant.compare(new RandomMarket(
                market,
                Map.of(
                        "a", List.of(new TestProsumer("p", 0, 0, 0, 0, 0, NO_CAP)),
                        "b", List.of(new TestProsumer("q", 0, 0, 0, 0, 0, NO_CAP)))));
        assertThat(cost(comparison, Regime.WO)).isCloseTo(750, within(1e-5));
    }

    private static Comparison twoHomes(Tariff utility, double limitKw, double capKw) {
        Market market = new Market(
                utility,
                "0",
                List.of(new Line("0", "1", limitKw, null)),
                List.of(new Community("roof", "0", 1e-3), new Community("flat", "1", 1e-3)),
                List.of());
        Map<String, List<Prosumer>> members = Map.of(
                "roof", List.of(new Prosumer("sun", 0, 0, 10, 0, 0, NO_CAP)),
                "flat", List.of(new Prosumer("oven", 10, 0, 0, 0, 0, capKw)));
        return Comparison.of(new Scenario("two", "USD", 30, ZoneOffset.UTC, market, members, Set.of()));
    }

    private static double optimum(RandomMarket drawn, DoubleUnaryOperator linearCost) {
        return Variant.compare(new RandomMarket(drawn.market(), Variant.withCosts(drawn, linearCost, cost -> 0)))
                .solved(Regime.WO)
                .orElseThrow()
                .totalCost();
    }

    private static double cost(Comparison comparison, Regime regime) {
        return comparison.solved(regime).map(Verdict.Solved::totalCost).orElse(Double.POSITIVE_INFINITY);
    }
}
