package org.commonwatt.audit.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.internal.LoggedMarket.LoggedTariff;
import org.commonwatt.audit.internal.LoggedSettlement.LoggedCharge;
import org.commonwatt.billing.internal.RetailPrices;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * The members' own tariffs and the charges, in an {@code input} record.
 *
 * @param tariffs each distinct pair of prices once
 * @param tariff by community and member, in the record's order: an index into {@code tariffs}, -1 for a member with no
 *     retailer, or -2 for one whose tariff has no price
 */
record LoggedRetail(
        List<LoggedTariff> tariffs,
        List<int[]> tariff,
        List<LoggedCharge> charges,
        @Nullable LoggedVat vat) {
    private static final int NO_RETAILER = -1;
    private static final int NO_PRICE = -2;

    static LoggedRetail of(RetailPrices retail, List<Entries.Membership> members) {
        Map<Tariff, Integer> distinct = new LinkedHashMap<>();
        List<int[]> indices = new ArrayList<>();
        for (Entries.Membership community : members) {
            int[] index = new int[community.prosumers().size()];
            for (int j = 0; j < index.length; j++) {
                String id = community.prosumers().get(j);
                Tariff own = retail.tariffs().get(id);
                if (own == null) {
                    index[j] = retail.unpriced().contains(id) ? NO_PRICE : NO_RETAILER;
                } else {
                    index[j] = distinct.computeIfAbsent(own, first -> distinct.size());
                }
            }
            indices.add(index);
        }
        return new LoggedRetail(
                distinct.keySet().stream().map(LoggedTariff::of).toList(),
                indices,
                retail.charges().stream().map(LoggedCharge::of).toList(),
                LoggedVat.of(retail.vat()));
    }

    RetailPrices toDomain(List<Entries.Membership> members) {
        if (!tariff.stream()
                .map(index -> index.length)
                .toList()
                .equals(members.stream()
                        .map(community -> community.prosumers().size())
                        .toList())) {
            throw new IllegalArgumentException("there is not one tariff for each member");
        }
        List<Tariff> distinct = tariffs.stream().map(LoggedTariff::toDomain).toList();
        Map<String, Tariff> own = new HashMap<>();
        Set<String> unpriced = new HashSet<>();
        for (int i = 0; i < members.size(); i++) {
            for (int j = 0; j < tariff.get(i).length; j++) {
                String id = members.get(i).prosumers().get(j);
                int index = tariff.get(i)[j];
                if (index < NO_PRICE || index >= distinct.size()) {
                    throw new IllegalArgumentException("there is no tariff " + index);
                } else if (index == NO_PRICE) {
                    unpriced.add(id);
                } else if (index != NO_RETAILER) {
                    own.put(id, distinct.get(index));
                }
            }
        }
        return new RetailPrices(
                own,
                unpriced,
                charges.stream().map(LoggedCharge::toDomain).toList(),
                vat == null ? null : vat.toDomain());
    }
}
