package org.commonwatt.wam.standing;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.Set;
import org.commonwatt.wire.AgentMessages.StandingBid;
import org.junit.jupiter.api.Test;

class StandingCheckTest {
    @Test
    void aRequestWithAFaultInEveryNumberGetsAShortList() {
        Instant now = Instant.parse("2030-06-01T12:00:00Z");
        double[] points = new double[100];
        Arrays.fill(points, 2e9);
        StandingBid bid = new StandingBid("ann", now, now.plusSeconds(900), points, points);
        assertThat(StandingCheck.faults(Collections.nCopies(300, bid), Set.of("ann"), now)
                        .size())
                .isBetween(1000, 1300);
    }
}
