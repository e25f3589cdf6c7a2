package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Sums over some intervals of one member or more. Energy is in kWh, positive for export. Money is in the market's
 * currency, positive if it is owed to the member.
 *
 * @param label the member, or the interval, day or month on the market's clock
 * @param intervals how many member-intervals this line covers
 * @param missingReadings those that readings do not cover in both directions; they add nothing to the metered figures
 * @param apportionedReadings those metered by a share of a reading that reaches past the interval
 * @param awardedKwh the net energy awarded
 * @param meteredKwh the net energy metered; absent if no interval has its readings
 * @param sharing the awards, at the sharing price
 * @param payback margin and rent paid back
 * @param utility metered less awarded energy, at the utility's tariff
 * @param total sharing + payback + utility
 * @param saving over the metered intervals, the total less what the same meter readings would have come to with the
 *     utility alone; absent if there are none, or no utility
 * @param estimatedSaving over the intervals without readings, the same as if each award had been delivered exactly
 */
record StatementLine(
        String label,
        int intervals,
        int missingReadings,
        int apportionedReadings,
        BigDecimal awardedKwh,
        @Nullable BigDecimal meteredKwh,
        BigDecimal sharing,
        BigDecimal payback,
        BigDecimal utility,
        BigDecimal total,
        @Nullable BigDecimal saving,
        @Nullable BigDecimal estimatedSaving) {

    static StatementLine empty(String label) {
        return new StatementLine(
                label,
                0,
                0,
                0,
                Decimals.ZERO,
                null,
                Decimals.ZERO,
                Decimals.ZERO,
                Decimals.ZERO,
                Decimals.ZERO,
                null,
                null);
    }

    static StatementLine of(String label, MemberInterval one) {
        boolean metered = one.meteredKwh() != null;
        BigDecimal total = one.sharing().add(one.payback()).add(one.utility());
        BigDecimal saving = one.tariff() == null
                ? null
                : total.subtract(Decimals.atTariff(
                        Objects.requireNonNullElse(one.meteredKwh(), one.awardedKwh()), one.tariff()));
        return new StatementLine(
                label,
                1,
                metered ? 0 : 1,
                metered && one.apportioned() ? 1 : 0,
                one.awardedKwh(),
                one.meteredKwh(),
                one.sharing(),
                one.payback(),
                one.utility(),
                total,
                metered ? saving : null,
                metered ? null : saving);
    }

    StatementLine plus(StatementLine other) {
        return new StatementLine(
                label,
                intervals + other.intervals,
                missingReadings + other.missingReadings,
                apportionedReadings + other.apportionedReadings,
                awardedKwh.add(other.awardedKwh),
                add(meteredKwh, other.meteredKwh),
                sharing.add(other.sharing),
                payback.add(other.payback),
                utility.add(other.utility),
                total.add(other.total),
                add(saving, other.saving),
                add(estimatedSaving, other.estimatedSaving));
    }

    private static @Nullable BigDecimal add(@Nullable BigDecimal one, @Nullable BigDecimal other) {
        return one == null ? other : other == null ? one : one.add(other);
    }
}
