package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.util.List;

/**
 * The ledger over a period.
 *
 * @param unsettledClearings cleared, but not booked yet
 * @param total the sum of all balances, which is zero
 */
record Balances(
        String currency, int settledClearings, int unsettledClearings, List<Balance> accounts, BigDecimal total) {

    /**
     * All accounts of one kind together.
     *
     * @param balance in the market's currency; positive if it is owed to their holders
     */
    record Balance(Posting.Account account, BigDecimal balance) {}
}
