package org.commonwatt.audit.internal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.BilledMember;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.billing.internal.Metering;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * One community's members in a {@code settlement} record, as a list for each field.
 *
 * @param tariff for each member, the index of its prices among the record's tariffs, or -1 if it has no retailer
 * @param importKwh null for a member whose readings are missing, as in the other lists of energy
 * @param allocatedImportKwh absent if no member has an allocation
 */
record LoggedBilledMembers(
        List<String> prosumers,
        Map<String, Double> maxShareKw,
        int[] tariff,
        List<@Nullable BigDecimal> importKwh,
        List<@Nullable BigDecimal> exportKwh,
        @Nullable List<@Nullable BigDecimal> allocatedImportKwh,
        @Nullable List<@Nullable BigDecimal> allocatedExportKwh,
        List<BigDecimal> sharedKwh) {

    /** Adds each tariff that is not yet in {@code tariffs}, with the next index. */
    static LoggedBilledMembers of(
            List<BilledMember> members, List<BigDecimal> sharedKwh, Map<Tariff, Integer> tariffs) {
        Map<String, Double> caps = new HashMap<>();
        int[] tariff = new int[members.size()];
        for (int j = 0; j < tariff.length; j++) {
            BilledMember member = members.get(j);
            if (member.maxShareKw() != null) {
                caps.put(member.id(), member.maxShareKw());
            }
            tariff[j] =
                    member.tariff() == null ? -1 : tariffs.computeIfAbsent(member.tariff(), first -> tariffs.size());
        }
        boolean allocated = members.stream().anyMatch(member -> member.allocated() != null);
        return new LoggedBilledMembers(
                members.stream().map(BilledMember::id).toList(),
                caps,
                tariff,
                column(members, false, Metering::importKwh),
                column(members, false, Metering::exportKwh),
                allocated ? column(members, true, Metering::importKwh) : null,
                allocated ? column(members, true, Metering::exportKwh) : null,
                sharedKwh.stream().map(BigDecimal::stripTrailingZeros).toList());
    }

    List<BilledMember> members(List<Tariff> tariffs) {
        int size = prosumers.size();
        if (tariff.length != size
                || Stream.of(importKwh, exportKwh, allocatedImportKwh, allocatedExportKwh, sharedKwh)
                        .anyMatch(list -> list != null && list.size() != size)) {
            throw new IllegalArgumentException("a community's lists differ in length");
        }
        List<BilledMember> members = new ArrayList<>();
        for (int j = 0; j < size; j++) {
            if (tariff[j] < -1 || tariff[j] >= tariffs.size()) {
                throw new IllegalArgumentException("there is no tariff " + tariff[j]);
            }
            members.add(new BilledMember(
                    prosumers.get(j),
                    maxShareKw.get(prosumers.get(j)),
                    tariff[j] < 0 ? null : tariffs.get(tariff[j]),
                    metering(importKwh.get(j), exportKwh.get(j)),
                    allocatedImportKwh == null || allocatedExportKwh == null
                            ? null
                            : metering(allocatedImportKwh.get(j), allocatedExportKwh.get(j))));
        }
        return members;
    }

    List<BigDecimal> exactSharedKwh() {
        return sharedKwh.stream().map(LoggedBilledMembers::exact).toList();
    }

    private static List<@Nullable BigDecimal> column(
            List<BilledMember> members, boolean allocated, Function<Metering, BigDecimal> direction) {
        List<@Nullable BigDecimal> column = new ArrayList<>(members.size());
        for (BilledMember member : members) {
            Metering energy = allocated ? member.allocated() : member.metered();
            column.add(energy == null ? null : direction.apply(energy).stripTrailingZeros());
        }
        return column;
    }

    private static @Nullable Metering metering(@Nullable BigDecimal importKwh, @Nullable BigDecimal exportKwh) {
        if (importKwh == null && exportKwh == null) {
            return null;
        }
        if (importKwh == null || exportKwh == null || importKwh.signum() < 0 || exportKwh.signum() < 0) {
            throw new IllegalArgumentException("a reading needs both directions, and neither may be negative");
        }
        return new Metering(exact(importKwh), exact(exportKwh));
    }

    private static BigDecimal exact(@Nullable BigDecimal kwh) {
        if (kwh == null || Math.abs(kwh.scale()) > Decimals.PLACES) {
            throw new IllegalArgumentException("an energy is a plain number with at most six places");
        }
        return kwh.setScale(Decimals.PLACES);
    }
}
