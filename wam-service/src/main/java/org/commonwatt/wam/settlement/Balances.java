package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.util.List;
import org.commonwatt.billing.internal.Posting;

/**
 * The ledger over a period.
 *
 * @param unsettledClearings cleared, but not booked yet
 * @param total the sum of all balances, which is zero
 * @param recipients what is owed to each recipient of charges; together they are one of the accounts
 * @param provisional whether an interval still waits for its booking, its second clearing or a price
 * @param waitingIntervals those that wait for readings before they are settled on the meters
 * @param unbilledIntervals those that cannot be billed as they stand
 * @param unbilled the first stretches of those, with their reasons
 */
record Balances(
        String currency,
        int settledClearings,
        int unsettledClearings,
        List<Balance> accounts,
        BigDecimal total,
        List<RecipientBalance> recipients,
        boolean provisional,
        int waitingIntervals,
        int unbilledIntervals,
        List<OpenStretch> unbilled) {

    /**
     * All accounts of one kind together.
     *
     * @param balance in the market's currency; positive if it is owed to their holders
     */
    record Balance(Posting.Account account, BigDecimal balance) {}

    /** What is owed to one recipient of charges. */
    record RecipientBalance(String recipient, BigDecimal balance) {}
}
