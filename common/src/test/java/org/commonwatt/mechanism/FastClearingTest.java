package org.commonwatt.mechanism;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FastClearingTest {
    private static final int SEEDS = Integer.getInteger("seeds", 60);
    private static final double TOLERANCE_KW = 0.00101;
    private static final double NO_CAP = Double.POSITIVE_INFINITY;

    @ParameterizedTest
    @EnumSource(RandomMarket.Kind.class)
    void randomMarketsClearExactlyInFewExchanges(RandomMarket.Kind kind) {
        for (long seed = 0; seed < SEEDS; seed++) {
            RandomMarket market = RandomMarket.of(kind, seed);
            Outcome outcome = market.clear(Settings.defaults(), null);
            org.assertj.core.api.Assertions.assertThatCode(() -> Optimality.check(market, outcome, TOLERANCE_KW))
                    .as("seed " + seed)
                    .doesNotThrowAnyException();
            assertThat(outcome.exchanges()).as("seed " + seed).isLessThanOrEqualTo(30);
        }
    }

    @ParameterizedTest
    @EnumSource(RandomMarket.Kind.class)
    void aStartFromAnotherMarketChangesNoQuantity(RandomMarket.Kind kind) {
        for (long seed = 0; seed < 10; seed++) {
            RandomMarket before = RandomMarket.of(kind, seed);
            Start start = before.clear(Settings.defaults(), null).asStart();
            assertThat(before.clear(Settings.defaults(), start).exchanges()).isEqualTo(1);
            Map<String, List<TestProsumer>> members = new HashMap<>();
            before.members().forEach((id, list) -> members.put(id, list.subList(0, list.size() / 2)));
            RandomMarket after = new RandomMarket(before.market(), members);
            Optimality.check(after, after.clear(Settings.defaults(), start), TOLERANCE_KW);
        }
    }

    /** Community 1 must import 10 kW over two equal lines, or over one. */
    @ParameterizedTest
    @CsvSource({
        "1, 9.99, INFEASIBLE",
        "1, 10, CLEARED",
        "1, 0, INFEASIBLE",
        "2, 4.995, INFEASIBLE",
        "2, 5, CLEARED",
        "2, 0, INFEASIBLE"
    })
    void aMarketIsInfeasibleExactlyWhenALineIsTooSmall(int lines, double limitKw, Status expected) {
        Market market = new Market(
                null,
                "0",
                Collections.nCopies(lines, new Line("0", "1", limitKw, 0.1)),
                List.of(new Community("town", "0", 1e-3), new Community("farm", "1", 1e-3)),
                List.of());
        Outcome outcome = new RandomMarket(
                        market,
                        Map.of(
                                "town", List.of(new TestProsumer("plant", 0, 0, 50, 0.02, 1e-3, NO_CAP)),
                                "farm", List.of(new TestProsumer("pump", 10, 0, 0, 0, 0, NO_CAP))))
                .clear(Settings.defaults(), null);
        assertThat(outcome.status()).isEqualTo(expected);
        if (expected == Status.INFEASIBLE) {
            assertThat(outcome.reason()).contains("the line from bus 0 to bus 1");
            assertThat(outcome.shares()).isEmpty();
        }
    }

    @Test
    void marketsWithoutAUtilityEitherClearOrAreInfeasible() {
        Set<Status> seen = EnumSet.noneOf(Status.class);
        for (long seed = 0; seed < 3L * SEEDS; seed++) {
            RandomMarket drawn =
                    RandomMarket.of(seed % 2 == 0 ? RandomMarket.Kind.MESHED : RandomMarket.Kind.RADIAL, seed);
            Market m = drawn.market();
            RandomMarket alone =
                    new RandomMarket(new Market(null, "0", m.lines(), m.communities(), List.of()), drawn.members());
            Outcome outcome = alone.clear(Settings.defaults(), null);
            assertThat(outcome.status()).as("seed " + seed).isIn(Status.CLEARED, Status.INFEASIBLE);
            assertThat(outcome.exchanges()).as("seed " + seed).isLessThanOrEqualTo(30);
            if (outcome.status() == Status.CLEARED) {
                Optimality.check(alone, outcome, TOLERANCE_KW);
            }
            seen.add(outcome.status());
        }
        assertThat(seen).hasSize(2);
    }

    @Test
    void constraintsThatContradictEachOtherAreInfeasible() {
        List<Constraint> both =
                List.of(new Constraint("in", Map.of("a", 1.0), -5), new Constraint("out", Map.of("a", -1.0), -5));
        Market market = new Market(
                new Tariff(0.2, 0.05),
                null,
                List.of(),
                List.of(new Community("a", null, 1e-3), new Community("b", null, 1e-3)),
                both);
        List<TestProsumer> home = List.of(new TestProsumer("p", 1, 0, 2, 0, 0, NO_CAP));
        assertThat(new RandomMarket(market, Map.of("a", home, "b", home))
                        .clear(Settings.defaults(), null)
                        .status())
                .isEqualTo(Status.INFEASIBLE);
    }

    @Test
    void runningOutOfRoundsIsNotCleared() {
        Outcome outcome = RandomMarket.of(RandomMarket.Kind.RADIAL, 1)
                .clear(Settings.defaults().withMaxRounds(1), null);
        assertThat(outcome.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(outcome.reason()).contains("after 1 rounds");
    }
}
