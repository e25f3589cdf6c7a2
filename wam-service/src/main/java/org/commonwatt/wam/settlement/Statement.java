package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a member, or all of a community's members, are owed for a period.
 *
 * @param complete whether every interval is booked and has all its readings
 * @param unsettledClearings cleared, but not booked yet
 * @param unclearedIntervals failed, missed or without a solution, and not shared by the meters either; the utility
 *     bills those as usual, outside this statement
 * @param voidClearings those that an operator has voided; they add nothing
 * @param rehearsals the billed clearings that were rehearsals, and count until they are voided
 * @param operator a community's own account
 * @param basis awarded, balanced, metered or allocated; mixed if the period has more than one
 * @param provisional whether an interval still waits for readings, for its second clearing or for a price
 * @param waitingIntervals those that wait for readings before they are settled on the meters
 * @param unbilledIntervals those that cannot be billed as they stand
 * @param unbilled the first stretches of those, with their reasons
 * @param losingMembers in a community's statement, how many members have a saving below zero
 * @param unallocatedKwh in a community's statement with allocated intervals, their shared export less shared import
 * @param unbalancedIntervals the allocated intervals in which those two differ
 * @param charges each charge with its recipient
 * @param lastInterval only if there are no lines: the start of the last interval that is billed for this member or
 *     community or, if none is, of the last that waits or cannot be billed
 */
record Statement(
        String community,
        @Nullable String prosumer,
        @Nullable Instant from,
        @Nullable Instant to,
        String currency,
        ZoneId timeZone,
        boolean complete,
        int unsettledClearings,
        int unclearedIntervals,
        int voidClearings,
        int rehearsals,
        StatementLine totals,
        List<StatementLine> lines,
        @Nullable OperatorAccount operator,
        String basis,
        boolean provisional,
        int waitingIntervals,
        int unbilledIntervals,
        List<OpenStretch> unbilled,
        @Nullable Integer losingMembers,
        @Nullable BigDecimal unallocatedKwh,
        @Nullable Integer unbalancedIntervals,
        List<ChargeTotal> charges,
        @Nullable Instant lastInterval) {

    /**
     * One charge, as far as it goes to one recipient.
     *
     * @param amount the members' money, so negative if they pay
     */
    record ChargeTotal(String name, String recipient, BigDecimal amount) {}

    /**
     * A community operator's money, positive if it is owed to the operator.
     *
     * @param wideArea its net export, at the base price
     * @param sharing what its members shared, at the sharing price
     * @param payback margin paid back to members
     * @param total the margin that it keeps
     * @param undelivered gains on undelivered energy, taken back from members
     */
    record OperatorAccount(
            BigDecimal wideArea, BigDecimal sharing, BigDecimal payback, BigDecimal total, BigDecimal undelivered) {}
}
