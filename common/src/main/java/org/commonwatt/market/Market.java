package org.commonwatt.market;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that is public about one clearing. Sums run in the order of these lists, so equal markets clear to equal bits.
 *
 * @param utility absent in a market without one
 * @param rootBus the bus whose price is the balance price; if absent, the first line's {@code fromBus}
 */
public record Market(
        @Nullable Tariff utility,
        @Nullable String rootBus,
        List<Line> lines,
        List<Community> communities,
        List<Constraint> constraints) {

    /** Every reason why this market cannot be cleared. Places are paths such as {@code communities[2].bus}. */
    public List<Fault> faults() {
        return new MarketCheck(this).faults();
    }

    /** The root bus of a market that has lines. */
    public String root() {
        return rootBus != null ? rootBus : lines.get(0).fromBus();
    }
}
