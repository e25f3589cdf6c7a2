package org.commonwatt.market;

import org.jspecify.annotations.Nullable;

/**
 * A line of the network. Flow is positive from {@code fromBus} to {@code toBus}.
 *
 * @param limitKw the shared power that it may carry in either direction; absent for no limit
 * @param reactance in any one unit; needed only on lines that are part of a loop
 */
public record Line(
        String fromBus,
        String toBus,
        @Nullable Double limitKw,
        @Nullable Double reactance) {}
