package org.commonwatt.billing.internal;

import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The body of the audit log's {@code settlement} record: one interval, billed from its meters. A later record for the
 * same interval replaces it.
 *
 * @param clearing the live clearing whose awards are in {@code input}; absent if there are none
 * @param solution absent if the basis needs no second clearing
 * @param sharedKwh for each community, the net export that each member was billed for as shared
 */
public record SettlementRecord(
        BillingInput input,
        @Nullable Long clearing,
        String currency,
        MeterClearing.@Nullable Solution solution,
        List<List<BigDecimal>> sharedKwh) {

    public static SettlementRecord of(
            BillingInput input,
            @Nullable Long clearing,
            String currency,
            MeterClearing.@Nullable Solution solution,
            Bill bill) {
        return new SettlementRecord(input, clearing, currency, solution, bill.sharedKwh());
    }
}
