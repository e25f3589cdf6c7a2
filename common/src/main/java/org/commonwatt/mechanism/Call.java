package org.commonwatt.mechanism;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What the WAM asks of one community in one round. It holds all that a node needs, so any replica can serve it.
 *
 * @param known the points found so far that lie around the base price
 * @param expectedPrice where to look first while nothing is known: the sharing price of the interval before
 * @param exclusions the community's members who are known to be out of this clearing
 * @param toleranceKw under {@code paper}, how closely the bids must settle; absent for a stop on the price alone
 */
public record Call(
        String community,
        double elasticity,
        double basePrice,
        Samples known,
        @Nullable Double expectedPrice,
        List<Exclusion> exclusions,
        @Nullable Double toleranceKw) {

    public Call(
            String community,
            double elasticity,
            double basePrice,
            Samples known,
            @Nullable Double expectedPrice,
            List<Exclusion> exclusions) {
        this(community, elasticity, basePrice, known, expectedPrice, exclusions, null);
    }

    /** Those of {@code all} that concern a prosumer whom this call does not list. */
    List<Exclusion> newAmong(List<Exclusion> all) {
        if (all.isEmpty()) {
            return all;
        }
        Set<String> listed = exclusions.stream().map(Exclusion::prosumer).collect(Collectors.toSet());
        return all.stream()
                .filter(exclusion -> !listed.contains(exclusion.prosumer()))
                .toList();
    }
}
