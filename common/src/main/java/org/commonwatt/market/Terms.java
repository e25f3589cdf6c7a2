package org.commonwatt.market;

import java.util.ArrayList;
import java.util.List;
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

    /**
     * The nearest that a tariff alone comes to these terms: the sharing prices at which selling and buying begin to pay.
     * Charges that exceed the spread would put those in the wrong order, so they are then left out.
     */
    public @Nullable Tariff asUtility() {
        if (tariff == null) {
            return null;
        }
        Tariff folded = new Tariff(tariff.buyPrice() - chargeOnBought, tariff.sellPrice() + chargeOnSold);
        return folded.sellPrice() <= folded.buyPrice() ? folded : tariff;
    }

    /** What is wrong with these terms, which stand at {@code place} in their input. */
    public List<Fault> faults(String place) {
        List<Fault> faults = new ArrayList<>(tariff == null ? List.of() : tariff.faults(place + ".tariff"));
        if (!(chargeOnBought >= 0 && chargeOnSold >= 0 && Double.isFinite(chargeOnBought + chargeOnSold))) {
            faults.add(new Fault(place, "chargeOnBought and chargeOnSold must be numbers of 0 or more"));
        }
        return faults;
    }
}
