package org.commonwatt.billing.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class DecimalsTest {
    @Test
    void aPriceCountsByItsWrittenDigitsHoweverManyItHas() {
        SplittableRandom random = new SplittableRandom(1);
        for (int k = 0; k < 20_000; k++) {
            long digits = (long) Math.pow(10, random.nextInt(1, 16));
            BigDecimal price = BigDecimal.valueOf(random.nextLong(-digits, digits), random.nextInt(13));
            BigDecimal kwh = BigDecimal.valueOf(500_000 * random.nextLong(-999, 1000), Decimals.PLACES);

            assertThat(Decimals.money(kwh, Double.parseDouble(price.toString())))
                    .as("%s kWh at %s", kwh, price)
                    .isEqualTo(kwh.multiply(price).setScale(Decimals.PLACES, RoundingMode.HALF_EVEN));
        }
    }
}
