package org.commonwatt.cli.settle.internal;

import static org.commonwatt.billing.internal.Decimals.ZERO;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.billing.internal.MemberBill;
import org.jspecify.annotations.Nullable;

/**
 * One member's bill for a period. Money is positive if it is owed to the member. The names are a statement's.
 *
 * @param charges by name
 * @param utility what goes to or comes from the retailer
 * @param alone the same readings with the retailer alone; absent without readings or a retailer
 * @param saving over the intervals that have readings; absent where {@code alone} is
 */
public record MemberTotals(
        BigDecimal sharedImportKwh,
        BigDecimal sharedExportKwh,
        BigDecimal sharing,
        Map<String, BigDecimal> charges,
        BigDecimal payback,
        BigDecimal undelivered,
        BigDecimal deviation,
        BigDecimal utility,
        @Nullable BigDecimal alone,
        @Nullable BigDecimal saving) {
    static final MemberTotals NONE = new MemberTotals(ZERO, ZERO, ZERO, Map.of(), ZERO, ZERO, ZERO, ZERO, null, null);

    /** With one more interval, in which {@code inForce} are the charges. */
    MemberTotals plus(MemberBill bill, List<Charge> inForce) {
        Map<String, BigDecimal> byName = new HashMap<>(charges);
        for (int k = 0; k < inForce.size(); k++) {
            byName.merge(inForce.get(k).name(), bill.charges().get(k), BigDecimal::add);
        }
        return new MemberTotals(
                sharedImportKwh.add(bill.shared().importKwh()),
                sharedExportKwh.add(bill.shared().exportKwh()),
                sharing.add(bill.sharing()),
                byName,
                payback.add(bill.payback()),
                undelivered.add(bill.undelivered()),
                deviation.add(bill.deviation()),
                utility.add(bill.utility()),
                sum(alone, bill.alone()),
                sum(saving, bill.saving()));
    }

    BigDecimal charged() {
        return Decimals.sum(charges.values().stream());
    }

    BigDecimal invoiced() {
        return sharing.add(charged()).add(payback).add(undelivered).add(deviation);
    }

    BigDecimal total() {
        return invoiced().add(utility);
    }

    private static @Nullable BigDecimal sum(@Nullable BigDecimal a, @Nullable BigDecimal b) {
        return a == null ? b : b == null ? a : a.add(b);
    }
}
