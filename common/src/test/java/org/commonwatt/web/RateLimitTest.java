package org.commonwatt.web;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class RateLimitTest {
    @Test
    void aCallerGetsItsBurstAndThenTheSteadyRate() {
        RateLimit limit = new RateLimit(5);
        assertThat(passed(limit, "a", 0)).isEqualTo(50);
        assertThat(passed(limit, "b", 0)).isEqualTo(50);
        assertThat(passed(limit, "a", 2)).isEqualTo(10);
        assertThat(passed(limit, "a", 1000)).isEqualTo(50);
    }

    private static int passed(RateLimit limit, String caller, int second) {
        long nowNanos = TimeUnit.SECONDS.toNanos(second);
        int passed = 0;
        while (passed < 1000 && !limit.isSpent(caller, nowNanos)) {
            limit.spend(caller, nowNanos);
            passed++;
        }
        return passed;
    }
}
