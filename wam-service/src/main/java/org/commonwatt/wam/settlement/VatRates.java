package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.billing.internal.VatAccount;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;

/**
 * The VAT, in percent, that one member's amounts were booked with in one interval.
 *
 * @param charges the names of those that bear the rate on purchases
 */
record VatRates(BigDecimal onPurchases, BigDecimal onSales, Set<String> charges) {
    private static final VatRates NONE = new VatRates(BigDecimal.ZERO, BigDecimal.ZERO, Set.of());
    /** Bounds the search through sets of charges. */
    private static final int MAX_CHARGES = 12;

    /**
     * The ledger holds the rates, but not which charges bore them. Those are the ones that are set for the interval
     * or, if the setting was changed without repricing, the ones that give the booked VAT.
     */
    static VatRates of(String prosumer, MemberFigures member, @Nullable Vat setting) {
        if (setting == null && member.charges().isEmpty()) {
            return NONE;
        }
        Map<String, Long> charges = new TreeMap<>();
        BigDecimal onPurchases = BigDecimal.ZERO;
        BigDecimal onSales = BigDecimal.ZERO;
        long paid = 0;
        for (Map.Entry<MemberFigures.ChargeAccount, Long> charge :
                member.charges().entrySet()) {
            VatAccount vat = VatAccount.named(charge.getKey().name());
            if (charge.getValue() == 0) {
                continue;
            }
            if (vat == null) {
                charges.merge(charge.getKey().name(), charge.getValue(), Long::sum);
            } else if (vat.on() == Charge.Side.SOLD) {
                onSales = vat.percent();
            } else {
                onPurchases = vat.percent();
                paid = charge.getValue();
            }
        }
        long bought = member.millionths(Figure.BOUGHT);
        if (setting != null) {
            // Where the amounts are too small to leave any VAT, their energy still belongs on the line with the rate.
            BigDecimal percent = BigDecimal.valueOf(setting.percent());
            VatRates unbooked = new VatRates(percent, onSales, setting.charges());
            onPurchases = paid == 0 && unbooked.gives(0, bought, charges) ? percent : onPurchases;
            onSales = member.millionths(Figure.SOLD) == 0 && setting.sellers().contains(prosumer) ? percent : onSales;
        }
        // Without trailing zeros, so that equal rates are equal keys.
        VatRates asSet = new VatRates(
                onPurchases.stripTrailingZeros(),
                onSales.stripTrailingZeros(),
                setting == null ? Set.of() : setting.charges());
        return asSet.gives(paid, bought, charges) ? asSet : asSet.withChargesThatGive(paid, bought, charges, prosumer);
    }

    private VatRates withChargesThatGive(long paid, long bought, Map<String, Long> amounts, String prosumer) {
        List<String> names = List.copyOf(amounts.keySet());
        return IntStream.range(0, 1 << Math.min(names.size(), MAX_CHARGES))
                .mapToObj(bits -> IntStream.range(0, Math.min(names.size(), MAX_CHARGES))
                        .filter(k -> (bits >> k & 1) == 1)
                        .mapToObj(names::get)
                        .collect(Collectors.toSet()))
                .map(some -> new VatRates(onPurchases, onSales, some))
                .filter(rates -> rates.gives(paid, bought, amounts))
                .findFirst()
                .orElseThrow(() -> new RefusedException(
                        409,
                        "vat-unexplained",
                        "The VAT that is booked for member '" + prosumer
                                + "' does not match the setting. Have the month repriced."));
    }

    BigDecimal onCharge(String name) {
        return charges.contains(name) ? onPurchases : BigDecimal.ZERO;
    }

    /** In millionths, within the few by which billing may raise an amount so that rounding makes no loser. */
    private boolean gives(long vat, long bought, Map<String, Long> amounts) {
        double net = bought;
        for (Map.Entry<String, Long> charge : amounts.entrySet()) {
            net += charges.contains(charge.getKey()) ? charge.getValue() : 0;
        }
        return Math.abs(net * onPurchases.doubleValue() / 100 - vat) <= 6 + amounts.size() + Math.abs(net) * 1e-14;
    }
}
