package org.commonwatt.wam.settlement;

import java.util.List;
import java.util.Map;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.registry.internal.Memberships;
import org.jspecify.annotations.Nullable;

/** Tells apart the households that have held an id in one community, for its bills and readings. */
final class Households {
    private final Map<String, List<Tenure>> tenures;

    /**
     * A household's time with an id, until the next one's.
     *
     * @param taken times after it joined that were cleared or metered before
     * @param replayed times before it joined that were cleared after, and not metered before
     */
    record Tenure(Memberships.Joining joining, List<Interval> taken, List<Interval> replayed) {
        boolean reaches(Interval time, @Nullable Long clearing) {
            if (clearing != null) {
                return clearing > joining.lastClearing();
            }
            return !overlaps(taken, time) && (!time.start().isBefore(joining.at()) || overlaps(replayed, time));
        }

        private static boolean overlaps(List<Interval> some, Interval time) {
            return some.stream()
                    .anyMatch(
                            one -> one.start().isBefore(time.end()) && one.end().isAfter(time.start()));
        }
    }

    /** By id, oldest first. An id that has had one household is absent. */
    Households(Map<String, List<Tenure>> tenures) {
        this.tenures = tenures;
    }

    /** The number of the household whose interval or reading this is. A live clearing decides, if there is one. */
    int at(String prosumer, Interval time, @Nullable Long clearing) {
        List<Tenure> own = tenures.get(prosumer);
        if (own == null) {
            return 1;
        }
        int k = own.size() - 1;
        while (k > 0 && !own.get(k).reaches(time, clearing)) {
            k--;
        }
        return own.get(k).joining().household();
    }

    /** The numbers of an id's households here, oldest first. */
    List<Integer> of(String prosumer) {
        List<Tenure> own = tenures.get(prosumer);
        return own == null
                ? List.of(1)
                : own.stream().map(one -> one.joining().household()).distinct().toList();
    }

    int last(String prosumer) {
        List<Integer> all = of(prosumer);
        return all.get(all.size() - 1);
    }

    /** A line's label in a community's statement. */
    String label(String prosumer, BilledInterval billed) {
        if (!tenures.containsKey(prosumer)) {
            return prosumer;
        }
        int household = at(prosumer, billed.interval(), billed.clearing());
        return household == last(prosumer) ? prosumer : prosumer + " (household " + household + ")";
    }
}
