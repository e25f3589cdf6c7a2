package org.commonwatt.meter.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.commonwatt.meter.internal.MeterReading.UNKNOWN;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import org.commonwatt.billing.internal.Metering;
import org.commonwatt.market.Interval;
import org.junit.jupiter.api.Test;

class MeterSeriesTest {
    @Test
    void anIntervalIsMeteredOnlyWhereBothDirectionsCoverIt() {
        MeterSeries series = MeterSeries.of(List.of(
                reading(45, 60, 1, 0, UNKNOWN, UNKNOWN),
                reading(15, 30, 300_000, UNKNOWN, 0, 0),
                reading(0, 15, 1_200_000, 50_000, 200_000, UNKNOWN)));
        assertThat(series.metered(minutes(0, 15))).isEqualTo(metering("1.200000", "0.050000"));
        assertThat(series.isApportioned(minutes(0, 15))).isFalse();
        assertThat(series.metered(minutes(0, 30))).isNull();
        assertThat(series.metered(minutes(30, 60))).isNull();
        assertThat(series.allocated(minutes(0, 15))).isNull();
        assertThat(series.allocated(minutes(15, 30))).isEqualTo(Metering.NONE);
        assertThat(series.span()).isEqualTo(minutes(0, 60));
        assertThat(MeterSeries.EMPTY.span()).isNull();
    }

    @Test
    void aLongerReadingCountsByTimeAndItsNetIsRoundedOnce() {
        MeterSeries series = MeterSeries.of(List.of(reading(0, 60, 1_000_001, 2, 1_000_001, 2)));
        // 0.25000025 in and 0.0000005 out net to 0.24999975, though rounded apart they would differ by 0.249999.
        assertThat(series.metered(minutes(15, 30))).isEqualTo(metering("0.250000", "0.000000"));
        assertThat(series.allocated(minutes(15, 30))).isEqualTo(series.metered(minutes(15, 30)));
        assertThat(series.isApportioned(minutes(0, 15))).isTrue();
        assertThat(series.isApportioned(minutes(45, 60))).isTrue();
        assertThat(series.isApportioned(minutes(60, 75))).isFalse();
    }

    @Test
    void overlappingReadingsAreNeverSummed() {
        assertThatThrownBy(() -> MeterSeries.of(List.of(reading(10, 25, 1, 0, 0, 0), reading(0, 15, 1, 0, 0, 0))))
                .hasMessageContaining("overlap");
    }

    private static MeterReading reading(int fromMinute, int toMinute, long... microKwh) {
        return new MeterReading(
                "ada", 60L * fromMinute, 60L * toMinute, microKwh[0], microKwh[1], microKwh[2], microKwh[3]);
    }

    private static Interval minutes(int from, int to) {
        return new Interval(Instant.ofEpochSecond(60L * from), Instant.ofEpochSecond(60L * to));
    }

    private static Metering metering(String importKwh, String exportKwh) {
        return new Metering(new BigDecimal(importKwh), new BigDecimal(exportKwh));
    }
}
