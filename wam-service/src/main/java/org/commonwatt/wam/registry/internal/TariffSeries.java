package org.commonwatt.wam.registry.internal;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.commonwatt.prices.internal.Price;
import org.commonwatt.wam.access.Caller;
import org.jspecify.annotations.Nullable;

/** The series of named tariffs, for what fills and watches them. */
public interface TariffSeries {
    /** Creates the tariff, or makes it a series, and sets the markups that are given. Faults are placed by parameter. */
    void prepare(
            Caller by, String tariff, @Nullable Instant from, @Nullable Double buyMarkup, @Nullable Double sellMarkup);

    /**
     * Adds published prices as the WAM's own change, and makes no change if it has them all.
     *
     * @param replaces which of them take the place of stored ones that differ; the others only fill gaps
     * @param guard runs within the change, and may throw to stop it
     * @return how many were added or changed
     */
    int add(
            String tariff,
            List<Price> prices,
            @Nullable Double fixedSellPrice,
            Predicate<Price> replaces,
            Runnable guard);

    /** The first time in [from, to) at which the tariff goes by its series, and that has no price. */
    Optional<Instant> firstGap(String tariff, Instant from, Instant to);

    /** The tariffs that a present member has at this time. */
    Set<String> inUse(Instant time);
}
