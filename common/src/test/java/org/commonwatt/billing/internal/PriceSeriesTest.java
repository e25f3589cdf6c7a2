package org.commonwatt.billing.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Instant;
import java.util.List;
import org.commonwatt.billing.internal.PriceSeries.Step;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.junit.jupiter.api.Test;

class PriceSeriesTest {
    private static final Step EARLY = new Step(Instant.MIN, minute(15), new Tariff(0.5, -0.25));
    private static final Step NEXT = new Step(minute(15), minute(60), new Tariff(0.25, 0.25));
    private static final Step LATE = new Step(minute(90), Instant.MAX, new Tariff(0.3, 0.1));

    private final PriceSeries series = new PriceSeries(List.of(LATE, EARLY, NEXT));

    @Test
    void anIntervalWithinOneStepHasItsPrices() {
        assertThat(series.during(new Interval(minute(90), minute(105)))).contains(LATE.prices());
    }

    @Test
    void pricesThatChangeWithinAnIntervalAreWeightedByTime() {
        assertThat(series.during(new Interval(minute(0), minute(60)))).contains(new Tariff(0.3125, 0.125));
    }

    @Test
    void anIntervalThatIsCoveredOnlyInPartHasNoPrices() {
        assertThat(series.during(new Interval(minute(45), minute(105)))).isEmpty();
        assertThat(new PriceSeries(List.of(LATE)).during(new Interval(minute(60), minute(120))))
                .isEmpty();
    }

    @Test
    void overlappingStepsAreRefused() {
        Step across = new Step(minute(0), minute(70), LATE.prices());
        assertThatIllegalArgumentException().isThrownBy(() -> new PriceSeries(List.of(NEXT, across)));
    }

    private static Instant minute(int minute) {
        return Instant.ofEpochSecond(60L * minute);
    }
}
