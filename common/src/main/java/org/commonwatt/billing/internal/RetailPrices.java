package org.commonwatt.billing.internal;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.jspecify.annotations.Nullable;

/**
 * What the members of a live clearing bid against, where tariffs differ or shared energy carries charges or VAT.
 *
 * @param tariffs by prosumer; one that is neither here nor {@code unpriced} has no retailer
 * @param unpriced those whose tariffs have no price for the interval, and who sit the clearing out
 */
public record RetailPrices(
        Map<String, Tariff> tariffs,
        Set<String> unpriced,
        List<Charge> charges,
        @Nullable Vat vat) {
    /** Without VAT. */
    public RetailPrices(Map<String, Tariff> tariffs, Set<String> unpriced, List<Charge> charges) {
        this(tariffs, unpriced, charges, null);
    }

    /** By prosumer, the terms of those among {@code prosumers} who are not unpriced. */
    public Map<String, Terms> termsOf(List<String> prosumers) {
        return prosumers.stream()
                .filter(id -> !unpriced.contains(id))
                .collect(Collectors.toMap(id -> id, id -> Charge.terms(tariffs.get(id), charges, vat)));
    }
}
