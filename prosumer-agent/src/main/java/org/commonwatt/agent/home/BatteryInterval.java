package org.commonwatt.agent.home;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A battery in one interval.
 *
 * @param chargeKwh at the start
 * @param values of the energy that it holds at the end, from empty to full
 * @param fixedKw its power, if that is no longer open to choice
 */
record BatteryInterval(
        Battery battery,
        double chargeKwh,
        double hours,
        List<StoredEnergyValue.Layer> values,
        @Nullable Double fixedKw) {
    BatteryInterval fixedAt(double powerKw) {
        return new BatteryInterval(battery, chargeKwh, hours, List.of(), powerKw);
    }

    /** Its power when it charges as fast as it can. */
    double minKw() {
        return fixedKw != null ? fixedKw : -(highestKwh() - chargeKwh) / battery.oneWayEfficiency() / hours;
    }

    /**
     * Charging less, and then discharging. At a negative value losses would be a gain, and charging while discharging
     * would pay. So each direction takes the more cautious of the two prices, which keeps the cost convex in net power.
     */
    List<MeritOrder.Offer> offers() {
        List<MeritOrder.Offer> offers = new ArrayList<>();
        if (fixedKw != null) {
            return offers;
        }
        double oneWay = battery.oneWayEfficiency();
        double lowestKwh = Math.max(battery.floorKwh(), chargeKwh + battery.gainKwh(battery.maxDischargeKw(), hours));
        double bottomKwh = 0;
        for (StoredEnergyValue.Layer layer : values) {
            double topKwh = bottomKwh + layer.energyKwh();
            double inKwh = Math.min(topKwh, highestKwh()) - Math.max(bottomKwh, chargeKwh);
            double outKwh = Math.min(topKwh, chargeKwh) - Math.max(bottomKwh, lowestKwh);
            if (inKwh > 0) {
                double price = Math.min(layer.value() * oneWay, layer.value() / oneWay);
                offers.add(new MeritOrder.Offer(price, price, inKwh / oneWay / hours));
            }
            if (outKwh > 0) {
                double price = Math.max(layer.value() * oneWay, layer.value() / oneWay) + battery.wearPerKwh();
                offers.add(new MeritOrder.Offer(price, price, outKwh * oneWay / hours));
            }
            bottomKwh = topKwh;
        }
        return offers;
    }

    private double highestKwh() {
        return battery.boundedKwh(chargeKwh + battery.gainKwh(-battery.maxChargeKw(), hours));
    }
}
