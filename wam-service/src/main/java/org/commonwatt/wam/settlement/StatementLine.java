package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sums over some intervals of one member or more. Energy is in kWh, and net energy is positive for export. Money is in
 * the market's currency, positive if it is owed to the member.
 *
 * @param label the member, or the interval, day or month on the market's clock
 * @param intervals how many member-intervals this line covers
 * @param missingReadings those that readings do not cover in both directions; they add nothing to the metered figures
 * @param apportionedReadings those metered by a share of a reading that reaches past the interval
 * @param awardedKwh the net energy awarded, whether or not the basis bills it
 * @param meteredKwh the net energy metered; absent if no interval has its readings
 * @param sharing bought + sold
 * @param payback margin and rent paid back
 * @param utility metered less shared energy, at the member's own tariff
 * @param total invoiced + utility
 * @param saving over the intervals that are billed on readings, the total less {@code alone}; absent where that is
 * @param estimatedSaving over the intervals that are billed on awards alone, the same as if each award had been
 *     delivered exactly
 * @param sharedImportKwh bought from the community
 * @param sharedExportKwh sold to the community
 * @param bought the money for the shared import, before charges
 * @param sold the money for the shared export, before charges
 * @param meanBuyPrice paid for a kWh of shared import; absent if there is none
 * @param meanSellPrice received for a kWh of shared export; absent if there is none
 * @param charges each charge on shared energy by its name, and any VAT by its rate, as 'VAT 20%' and 'VAT 20% on sales'
 * @param deviation metered less shared energy of a member with no retailer, at the deviation prices
 * @param undelivered takes back a gain on awarded energy that the meter does not show
 * @param invoiced what the community pays or bills: sharing + charges + payback + deviation + undelivered
 * @param alone what the same readings would have come to with the member's own retailer alone; absent if none is
 *     billed, or there is no retailer
 * @param retailBuyPrice what the member's own retailer would have asked for a kWh of the shared import, on average;
 *     absent if there is none, or no retailer
 * @param retailSellPrice what it would have paid for a kWh of the shared export, likewise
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
        @Nullable BigDecimal estimatedSaving,
        BigDecimal sharedImportKwh,
        BigDecimal sharedExportKwh,
        BigDecimal bought,
        BigDecimal sold,
        @Nullable BigDecimal meanBuyPrice,
        @Nullable BigDecimal meanSellPrice,
        Map<String, BigDecimal> charges,
        BigDecimal deviation,
        BigDecimal undelivered,
        BigDecimal invoiced,
        @Nullable BigDecimal alone,
        @Nullable BigDecimal retailBuyPrice,
        @Nullable BigDecimal retailSellPrice) {}
