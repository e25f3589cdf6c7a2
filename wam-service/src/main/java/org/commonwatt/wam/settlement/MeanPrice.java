package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.commonwatt.billing.internal.Decimals;
import org.jspecify.annotations.Nullable;

/** A mean of prices, weighted by energy. It is for comparison, and moves no money. */
final class MeanPrice {
    private double energy;
    private double worth;

    void add(long moreEnergy, double price) {
        energy += (double) moreEnergy;
        worth += (double) moreEnergy * price;
    }

    void add(MeanPrice other) {
        energy += other.energy;
        worth += other.worth;
    }

    /** Absent if there is no energy. */
    @Nullable
    BigDecimal value() {
        return energy == 0
                ? null
                : BigDecimal.valueOf(worth / energy).setScale(Decimals.PLACES, RoundingMode.HALF_EVEN);
    }
}
