package org.commonwatt.mechanism;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What each member of a community who is in the clearing bid at the final sharing price. These become the awards.
 *
 * @param bounded those whose bids the node cut to what their tariffs allow; absent if there are none
 */
public record Shares(
        String community,
        List<String> prosumers,
        double[] sharedKw,
        @Nullable List<String> bounded) {
    public Shares(String community, List<String> prosumers, double[] sharedKw) {
        this(community, prosumers, sharedKw, null);
    }
}
