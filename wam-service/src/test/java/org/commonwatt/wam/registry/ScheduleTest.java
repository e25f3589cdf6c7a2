package org.commonwatt.wam.registry;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScheduleTest {
    @ParameterizedTest
    @CsvSource({
        "Europe/Vienna, 2026-03-29, 15, 92",
        "Europe/Vienna, 2026-10-25, 15, 100",
        "Europe/Vienna, 2026-10-25, 60, 25",
        "America/Los_Angeles, 2026-03-08, 5, 276",
        "America/Santiago, 2026-09-06, 30, 46",
        "America/Havana, 2026-11-01, 60, 25",
        "Asia/Kathmandu, 2026-06-01, 60, 24",
        "Australia/Lord_Howe, 2026-04-05, 30, 49"
    })
    void aDaysIntervalsFollowEachOtherOnTheLocalClock(ZoneId zone, LocalDate day, int minutes, int count) {
        Schedule schedule = new Schedule(minutes, null, null, null);
        Instant at = day.atStartOfDay(zone).toInstant();
        for (int k = 0; k < count; k++) {
            Interval interval = schedule.intervalFrom(at, zone);
            assertThat(interval).isEqualTo(new Interval(at, at.plusSeconds(60L * minutes)));
            assertThat(at.atZone(zone).getMinute() % minutes).isZero();
            assertThat(schedule.intervalAt(interval.end().minusNanos(1), zone)).isEqualTo(interval);
            at = interval.end();
        }
        assertThat(at).isEqualTo(day.plusDays(1).atStartOfDay(zone).toInstant());
    }

    @Test
    void anIntervalThatWouldCrossMidnightEndsThere() {
        Interval last =
                new Schedule(50, null, null, null).intervalAt(Instant.parse("2026-01-01T23:59:00Z"), ZoneOffset.UTC);
        assertThat(last)
                .isEqualTo(new Interval(Instant.parse("2026-01-01T23:20:00Z"), Instant.parse("2026-01-02T00:00:00Z")));
    }

    @ParameterizedTest
    @CsvSource({
        "2026-10-25T00:30:00Z, 0.1",
        "2026-10-25T01:30:00Z, 0.1",
        "2026-10-25T05:59:00Z, 0.1",
        "2026-10-25T06:00:00Z, 0.3",
        "2026-10-24T05:00:00Z, 0.3",
        "2026-10-25T21:00:00Z, 0.1"
    })
    void tariffPeriodsFollowTheLocalClockPastMidnight(Instant instant, double buyPrice) {
        TariffPlan plan = new TariffPlan(List.of(
                new TariffPlan.Period(LocalTime.of(22, 0), 0.1, 0), new TariffPlan.Period(LocalTime.of(7, 0), 0.3, 0)));
        assertThat(plan.at(instant, ZoneId.of("Europe/Vienna"))).contains(new Tariff(buyPrice, 0));
    }
}
