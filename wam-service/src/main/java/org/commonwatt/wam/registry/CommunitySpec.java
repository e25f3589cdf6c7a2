package org.commonwatt.wam.registry;

import java.util.Objects;
import org.commonwatt.market.Community;
import org.jspecify.annotations.Nullable;

/**
 * A community as its operator set it up.
 *
 * @param elasticity if absent, 0.00375 divided by its number of members at each clearing
 */
public record CommunitySpec(
        String id, @Nullable String bus, @Nullable Double elasticity) {
    Community sized(int members) {
        return new Community(id, bus, Objects.requireNonNullElse(elasticity, Community.defaultElasticity(members)));
    }
}
