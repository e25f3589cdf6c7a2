package org.commonwatt.wam.alerts.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.history.internal.Pulse.Beat;
import org.commonwatt.wam.history.internal.Pulse.Clearings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TroublesTest {
    private static final Instant NOW = Instant.parse("2030-06-01T12:00:00Z");
    private static final Beat CLEARED = new Beat(7, Status.CLEARED, at(0), at(-1), at(-2));
    private static final Beat MISSED = new Beat(7, Status.MISSED, at(0), at(-1), at(-2));

    @Test
    void aRunningMarketMustClear() {
        assertThat(noClearing(CLEARED, null, at(1))).isEmpty();
        assertThat(noClearing(null, null, at(1))).isEmpty();
        assertThat(noClearing(MISSED, null, at(1))).contains("Clearing 7", "missed");
        assertThat(noClearing(CLEARED, null, at(-1))).contains("has not begun");
        assertThat(noClearing(CLEARED, new Beat(8, Status.RUNNING, at(2), at(1), null), at(9)))
                .isEmpty();
        assertThat(noClearing(CLEARED, new Beat(8, Status.RUNNING, at(0), at(-1), null), at(9)))
                .contains("8 is past its deadline");
    }

    @Test
    void aPausedMarketNeedNotAndAFailureBeforeItResumedStartsNothing() {
        Clearings failed = new Clearings(MISSED, null, at(1));
        assertThat(Troubles.noClearing(NOW, null, failed, true)).isEmpty();
        assertThat(Troubles.noClearing(NOW, at(-1), failed, false)).isEmpty();
        assertThat(Troubles.noClearing(NOW, at(-1), failed, true)).isPresent();
    }

    @ParameterizedTest
    @CsvSource({"0,0,false", "1,1,true", "1,2,false", "2,4,false", "3,12,true", "24,100,false", "25,100,true"})
    void manyAreAQuarterAndAtLeastThreeOrAll(int gone, int peak, boolean many) {
        assertThat(Troubles.areMany(gone, peak, AlertSettings.INITIAL)).isEqualTo(many);
    }

    private static String noClearing(Beat last, Beat running, Instant nextDeadline) {
        return Troubles.noClearing(NOW, at(-60), new Clearings(last, running, nextDeadline), false)
                .orElse("");
    }

    private static Instant at(int minutes) {
        return NOW.plusSeconds(60L * minutes);
    }
}
