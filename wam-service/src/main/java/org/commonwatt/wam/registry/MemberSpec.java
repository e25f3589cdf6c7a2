package org.commonwatt.wam.registry;

import org.jspecify.annotations.Nullable;

/**
 * A member as its community's operator enrolled it.
 *
 * @param maxShareKw the most that it may share in either direction; no cap if absent
 * @param tariff the name of its tariff. In a request, empty is the market's utility and absent leaves it as it is. In
 *     the list of members, it is the one in force now. An {@link Enrolment} has none, since it depends on the interval
 */
public record MemberSpec(
        String id, @Nullable Double maxShareKw, @Nullable String tariff) {
    /** Names no tariff. */
    public MemberSpec(String id, @Nullable Double maxShareKw) {
        this(id, maxShareKw, null);
    }
}
