package org.commonwatt.market;

import org.jspecify.annotations.Nullable;

/**
 * A community, as one clearing sees it.
 *
 * @param bus where it connects; absent only in a market without lines
 * @param elasticity the paper's {@code a}: how far its sharing price falls for each kW that it exports
 */
public record Community(String id, @Nullable String bus, double elasticity) {
    /** The middle of the paper's range, which shrinks as a community grows. */
    public static double defaultElasticity(int members) {
        return 3.75e-3 / Math.max(members, 1);
    }
}
