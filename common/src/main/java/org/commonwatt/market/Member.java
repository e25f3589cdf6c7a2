package org.commonwatt.market;

import org.jspecify.annotations.Nullable;

/**
 * What a node is told about one prosumer for one clearing.
 *
 * @param maxShareKw the most that it may share in either direction; absent for no cap
 * @param standingBid answers its quotes when its agent does not
 */
public record Member(
        String id, @Nullable Double maxShareKw, @Nullable SupplyCurve standingBid) {}
