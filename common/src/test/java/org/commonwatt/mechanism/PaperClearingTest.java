package org.commonwatt.mechanism;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PaperClearingTest {
    private static final double TOLERANCE_KW = 0.005;

    @ParameterizedTest
    @EnumSource(RandomMarket.Kind.class)
    void whateverIsCalledClearedIsTheEquilibrium(RandomMarket.Kind kind) {
        int cleared = 0;
        for (long seed = 0; seed < 5; seed++) {
            RandomMarket market = RandomMarket.of(kind, seed);
            Outcome exact = market.clear(Settings.fast(1e-5), null);
            for (Settings settings : List.of(
                    Settings.paper(TOLERANCE_KW).withMaxRounds(1500),
                    Settings.published(TOLERANCE_KW).withMaxRounds(100))) {
                Outcome outcome = market.clear(settings, null);
                assertThat(outcome.prices().balancePrice()).isFinite();
                if (outcome.status() != Status.CLEARED) {
                    assertThat(outcome.status()).isEqualTo(Status.NOT_CONVERGED);
                    assertThat(outcome.reason()).doesNotContain("NaN");
                    continue;
                }
                cleared++;
                for (int i = 0; i < exact.shares().size(); i++) {
                    assertThat(outcome.shares().get(i).sharedKw())
                            .as("seed " + seed)
                            .containsExactly(exact.shares().get(i).sharedKw(), within(0.05));
                }
            }
        }
        assertThat(cleared).isPositive();
    }

    @Test
    void stepsThatAreTooLargeEndEarlyWithTheReason() {
        PaperSettings rash = new PaperSettings(1e-2, null, 0.2, null, 1e-8, true, null, 20_000);
        Outcome outcome = RandomMarket.of(RandomMarket.Kind.RADIAL, 3)
                .clear(new Settings(Algorithm.PAPER, TOLERANCE_KW, 20_000, rash), null);
        assertThat(outcome.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(outcome.reason()).contains("steps are too large");
        assertThat(outcome.rounds()).isLessThan(200);
        assertThat(outcome.shares()).isEmpty();
    }

    @Test
    void pricesAtRestAreNotAClearing() {
        PaperSettings timid = new PaperSettings(1e-12, 1e-12, 0.2, null, 1e-8, true, 1e-8, 20_000);
        Outcome outcome = RandomMarket.of(RandomMarket.Kind.RADIAL, 3)
                .clear(new Settings(Algorithm.PAPER, TOLERANCE_KW, 20_000, timid), null);
        assertThat(outcome.status()).isEqualTo(Status.NOT_CONVERGED);
        assertThat(outcome.reason()).contains("came to rest");
    }

    /** Step S1, worked by hand: min 0.05·x² − (1 + 0.1·2 − 0.1·x)·x gives x = 4. */
    @Test
    void aBidIsTheAverageOfTheBestResponseAndTheLastBid() {
        TestProsumer plant = new TestProsumer("p", 0, 0, 100, 0, 0.1, Double.POSITIVE_INFINITY);
        assertThat(Averaging.bidKw(1, 0.1, 0.25, 2, (price, a) -> plant.shareKw(price, a, null)))
                .isCloseTo(0.25 * 4 + 0.75 * 2, within(1e-12));
    }
}
