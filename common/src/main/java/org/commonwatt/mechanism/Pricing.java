package org.commonwatt.mechanism;

import java.util.List;
import org.commonwatt.market.Community;
import org.jspecify.annotations.Nullable;

/** The WAM's price step, which is all that its loop leaves to the algorithm. Communities go by their index. */
interface Pricing {
    static Pricing of(Settings settings, List<Community> communities, Grid grid) {
        return switch (settings.algorithm()) {
            case FAST -> new FastPricing(communities, grid, settings.toleranceKw());
            case PAPER -> new PaperPricing(communities, grid, settings);
        };
    }

    /** The points of a community's curve to send with its call. */
    default Samples known(int community, double basePrice) {
        return Samples.NONE;
    }

    /** How closely each community is to settle in the next round; absent if loosely will do. */
    default @Nullable Double toleranceKw() {
        return null;
    }

    default void learn(int community, Reply reply) {}

    /** If the last step's solver gave up, a clause that says so, to end the reason why the market did not clear. */
    default String complaint() {
        return "";
    }

    /**
     * The prices of the round after this one.
     *
     * @throws NoClearingException if there is no use in going on
     */
    Prices next(Round round, double[] exportsKw);
}
