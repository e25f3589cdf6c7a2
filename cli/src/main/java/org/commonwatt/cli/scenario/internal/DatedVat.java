package org.commonwatt.cli.scenario.internal;

import java.time.Instant;
import org.commonwatt.billing.internal.Vat;
import org.jspecify.annotations.Nullable;

/** A period of VAT in market.json. */
public record DatedVat(
        Vat vat, @Nullable Instant from, @Nullable Instant to, String place) implements Dated {
    Vat undated() {
        if (from != null || to != null) {
            throw ScenarioPrices.needsTime(place, "the VAT");
        }
        return vat;
    }
}
