package org.commonwatt.cli.scenario.internal;

import java.time.Instant;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.table.FaultList;
import org.jspecify.annotations.Nullable;

/** A charge of market.json. */
public record DatedCharge(
        Charge charge, @Nullable Instant from, @Nullable Instant to, String place) implements Dated {
    Charge undated() {
        if (from != null || to != null) {
            throw ScenarioPrices.needsTime(place, "charge " + FaultList.quote(charge.name()));
        }
        return charge;
    }
}
