package org.commonwatt.cli.admin;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.ZonedDateTime;
import org.junit.jupiter.api.Test;

class FarOffQuestionTest {
    private static final ZonedDateTime NOW = ZonedDateTime.parse("2026-06-01T12:00:00Z");

    @Test
    void onlyAFarOffIntervalNeedsAYes() {
        assertThat(FarOffQuestion.allows(NOW.plusHours(24), NOW.toInstant(), question -> "no"))
                .isTrue();
        assertThat(FarOffQuestion.allows(
                        NOW.plusDays(3), NOW.toInstant(), question -> question.contains("3 days ahead") ? " Yes" : ""))
                .isTrue();
        assertThat(FarOffQuestion.allows(NOW.plusYears(36), NOW.toInstant(), question -> ""))
                .isFalse();
        assertThat(FarOffQuestion.allows(NOW.minusDays(2), NOW.toInstant(), question -> null))
                .isFalse();
    }
}
