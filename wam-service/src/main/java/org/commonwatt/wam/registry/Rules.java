package org.commonwatt.wam.registry;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * All of the market's rules at one moment.
 *
 * @param version rises with every change to the registry
 * @param runningSince absent while the market is paused
 */
public record Rules(
        long version,
        Profile profile,
        Network network,
        TariffPlan tariff,
        LimitPlan limits,
        Schedule schedule,
        @Nullable Instant runningSince) {}
