package org.commonwatt.wam.registry;

import java.util.List;
import java.util.Objects;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * The lines and general constraints.
 *
 * @param rootBus the first line's {@code fromBus} if absent
 */
public record Network(
        @Nullable String rootBus,
        List<Line> lines,
        @Nullable List<Constraint> constraints) {
    static final Network INITIAL = new Network(null, List.of(), List.of());

    Market market(@Nullable Tariff utility, List<Community> communities) {
        return new Market(utility, rootBus, lines, communities, Objects.requireNonNullElse(constraints, List.of()));
    }
}
