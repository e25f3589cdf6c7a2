package org.commonwatt.market;

import org.jspecify.annotations.Nullable;

/**
 * What a node is told about one prosumer for one clearing.
 *
 * @param maxShareKw the most that it may share in either direction; absent for no cap
 * @param standingBid answers its quotes when its agent does not
 * @param terms its own prices; absent where all members have the market's utility and there is no charge
 */
public record Member(
        String id,
        @Nullable Double maxShareKw,
        @Nullable SupplyCurve standingBid,
        @Nullable Terms terms) {
    public Member(String id, @Nullable Double maxShareKw, @Nullable SupplyCurve standingBid) {
        this(id, maxShareKw, standingBid, null);
    }
}
