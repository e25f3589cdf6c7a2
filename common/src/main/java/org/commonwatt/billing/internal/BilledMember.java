package org.commonwatt.billing.internal;

import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one member in one interval.
 *
 * @param maxShareKw the most that it may share in either direction; absent for no cap
 * @param tariff its retailer's prices; absent only if it has no retailer, never for a price that is missing
 * @param metered absent unless readings cover the whole interval in both directions
 * @param allocated the part of {@code metered} that the network operator reports as shared, if it has done so
 */
public record BilledMember(
        String id,
        @Nullable Double maxShareKw,
        @Nullable Tariff tariff,
        @Nullable Metering metered,
        @Nullable Metering allocated) {}
