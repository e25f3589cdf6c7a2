package org.commonwatt.billing.internal;

import java.math.BigDecimal;

/** Energy in each direction over one interval, in kWh to six places. Neither is negative. */
public record Metering(BigDecimal importKwh, BigDecimal exportKwh) {
    public static final Metering NONE = new Metering(Decimals.ZERO, Decimals.ZERO);

    /** A net export, in the one direction that it has. */
    public static Metering ofNet(BigDecimal netKwh) {
        return netKwh.signum() > 0 ? new Metering(Decimals.ZERO, netKwh) : new Metering(netKwh.negate(), Decimals.ZERO);
    }

    /** Positive for export. */
    public BigDecimal netKwh() {
        return exportKwh.subtract(importKwh);
    }

    Metering minus(Metering other) {
        return new Metering(importKwh.subtract(other.importKwh), exportKwh.subtract(other.exportKwh));
    }
}
