package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.math.BigDecimal;
import java.time.Instant;
import org.commonwatt.cli.demo.ReadingUpload.Reading;
import org.commonwatt.meter.internal.Channel;
import org.commonwatt.meter.internal.MeterSeries;
import org.junit.jupiter.api.Test;

class ReadingUploadTest {
    @Test
    void channelsOfDifferentLengthsKeepTheirOwnEnds() {
        MeterSeries.Builder series = new MeterSeries.Builder();
        series.add(Channel.IMPORT, 0, 900, 1_000_000);
        series.add(Channel.EXPORT, 0, 1800, 2_000_000);

        assertThat(ReadingUpload.readings("m-001", series.build()))
                .extracting(Reading::end, Reading::importKwh, Reading::exportKwh)
                .containsExactly(
                        tuple(Instant.ofEpochSecond(900), new BigDecimal("1.000000"), null),
                        tuple(Instant.ofEpochSecond(1800), null, new BigDecimal("2.000000")));
    }
}
