package org.commonwatt.cli.scenario.internal;

import java.time.Instant;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.market.Interval;
import org.commonwatt.table.FaultList;
import org.jspecify.annotations.Nullable;

/**
 * A charge of market.json. It applies to the intervals that start from {@code from} on, and before {@code to}.
 *
 * @param place where it stands in the file
 */
public record DatedCharge(
        Charge charge, @Nullable Instant from, @Nullable Instant to, String place) {
    boolean appliesTo(Interval interval) {
        return (from == null || !interval.start().isBefore(from))
                && (to == null || interval.start().isBefore(to));
    }

    /** Whether both hold at some time. */
    public boolean overlaps(DatedCharge other) {
        return startsBeforeEndOf(other) && other.startsBeforeEndOf(this);
    }

    private boolean startsBeforeEndOf(DatedCharge other) {
        return from == null || other.to == null || from.isBefore(other.to);
    }

    Charge undated() {
        if (from != null || to != null) {
            throw ScenarioPrices.needsTime(place, "charge " + FaultList.quote(charge.name()));
        }
        return charge;
    }
}
