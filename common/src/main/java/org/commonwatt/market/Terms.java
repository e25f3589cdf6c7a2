package org.commonwatt.market;

import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * One member's own prices for one interval, in a market where tariffs differ or shared energy carries charges.
 *
 * @param tariff its retailer's prices; absent if it has no retailer
 * @param chargeOnBought all charges on a kWh that it buys from the community
 * @param chargeOnSold all charges on a kWh that it sells to the community
 */
public record Terms(@Nullable Tariff tariff, double chargeOnBought, double chargeOnSold) {
    /**
     * The best response of a member that shares only what it makes, stores or uses itself. It sells where that pays
     * more than its retailer does, buys where that costs less, and never passes on its retailer's energy.
     *
     * @param ownKw its best response to a price if it had neither a retailer nor charges
     */
    public double shareKw(double price, double elasticity, DoubleUnaryOperator ownKw) {
        double soldKw = ownKw.applyAsDouble(price - chargeOnSold);
        double boughtKw = ownKw.applyAsDouble(price + chargeOnBought);
        if (tariff != null) {
            soldKw = Math.min(soldKw, (price - chargeOnSold - tariff.sellPrice()) / elasticity);
            boughtKw = Math.max(boughtKw, (price + chargeOnBought - tariff.buyPrice()) / elasticity);
        }
        return Math.max(soldKw, 0) + Math.min(boughtKw, 0);
    }
}
