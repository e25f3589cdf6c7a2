package org.commonwatt.wam.internal;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiskWatchTest {
    @ParameterizedTest
    @CsvSource({"1,16,true", "2,16,false", "4,2000,true", "6,2000,false", "0,0,false"})
    void aDiskIsNearlyFullUnderATenthAndUnderFiveGibibytes(long freeGib, long totalGib, boolean nearly) {
        assertThat(DiskWatch.isNearlyFull(freeGib << 30, totalGib << 30)).isEqualTo(nearly);
    }
}
