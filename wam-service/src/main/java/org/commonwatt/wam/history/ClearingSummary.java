package org.commonwatt.wam.history;

import java.time.Instant;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;

/**
 * One clearing in a list. While it runs, only its id, status, interval and deadline are known.
 *
 * @param onDemand whether an operator asked for it, and not the schedule
 * @param reason why it did not clear
 * @param attempts above 1 if a WAM failed during it
 * @param exchanges the waits for agents that happened one after another
 * @param clearingSeconds from the first quote until the awards were written
 * @param balancePrice per kWh: the base price at the root bus
 * @param exclusionCount how many prosumers and communities were left out
 * @param sharedKwh the energy that members sold to each other
 * @param minSharingPrice per kWh, among the communities that traded
 * @param maxSharingPrice per kWh, among the communities that traded
 * @param congestedCount how many lines and constraints have a congestion price
 * @param rehearsal true for a rehearsal, and otherwise absent
 * @param voidReason why an operator has voided it; absent while it counts. Its status stays as it was signed
 */
public record ClearingSummary(
        long id,
        Status status,
        Instant intervalStart,
        Instant intervalEnd,
        Instant deadline,
        boolean onDemand,
        @Nullable Instant finishedAt,
        @Nullable String reason,
        int attempts,
        int rounds,
        int exchanges,
        @Nullable Double clearingSeconds,
        @Nullable Double balancePrice,
        @Nullable Tariff utility,
        int exclusionCount,
        @Nullable Double sharedKwh,
        @Nullable Double minSharingPrice,
        @Nullable Double maxSharingPrice,
        @Nullable Integer congestedCount,
        @Nullable Boolean rehearsal,
        @Nullable String voidReason) {
    public ClearingSummary(
            long id,
            Status status,
            Instant intervalStart,
            Instant intervalEnd,
            Instant deadline,
            boolean onDemand,
            @Nullable Instant finishedAt,
            @Nullable String reason,
            int attempts,
            int rounds,
            int exchanges,
            @Nullable Double clearingSeconds,
            @Nullable Double balancePrice,
            @Nullable Tariff utility,
            int exclusionCount,
            @Nullable Double sharedKwh,
            @Nullable Double minSharingPrice,
            @Nullable Double maxSharingPrice,
            @Nullable Integer congestedCount) {
        this(
                id,
                status,
                intervalStart,
                intervalEnd,
                deadline,
                onDemand,
                finishedAt,
                reason,
                attempts,
                rounds,
                exchanges,
                clearingSeconds,
                balancePrice,
                utility,
                exclusionCount,
                sharedKwh,
                minSharingPrice,
                maxSharingPrice,
                congestedCount,
                null,
                null);
    }
}
