package org.commonwatt.agent.home;

import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.audit.Receipt;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;

/**
 * What one outcome means for one prosumer's equipment.
 *
 * @param plant absent, like {@code operation}, if its demand or generation is not known
 * @param charge its battery's account with this interval booked
 */
record Delivery(
        @Nullable Plant plant,
        Plant.@Nullable Operation operation,
        @Nullable BatteryAccount charge) {
    /** It runs the plant that it {@code bid} from, if it did, but always from the charge that it really has. */
    static Delivery of(CheckedOutcome checked, Household home, @Nullable Plant bid, @Nullable BatteryAccount kept) {
        Interval interval = checked.notice().outcome().interval();
        Tariff utility = checked.notice().tariffOf(home.id());
        Terms terms = checked.notice().termsOf(home.id());
        double sharedKw = checked.sharedKw(home.id());
        Plant plant = bid == null ? home.plant(interval).orElse(null) : bid;
        BatteryInterval offered = bid == null ? null : bid.storage();
        Battery battery =
                offered != null ? offered.battery() : bid == null ? home.spec().battery() : null;
        if (plant == null || battery == null) {
            return new Delivery(plant, plant == null ? null : run(plant, sharedKw, utility, terms), null);
        }
        BatterySimulator run = new BatterySimulator(home, battery, utility);
        BatteryAccount charge = run.before(interval, kept);
        plant = plant.with(
                offered == null || offered.fixedKw() != null
                        ? run.storage(interval, plant, charge)
                        : new BatteryInterval(
                                battery,
                                charge.chargeKwh(),
                                interval.hours(),
                                offered.values(),
                                charge.bookedKw(interval)));
        Plant.Operation operation = run(plant, sharedKw, utility, terms);
        Receipt receipt = checked.receipts().get(home.id());
        return new Delivery(
                plant,
                operation,
                charge.after(
                        battery,
                        interval,
                        operation.batteryKw(),
                        checked.notice().outcome().status() == Status.CLEARED,
                        receipt == null ? null : receipt.award().sharingPrice()));
    }

    private static Plant.Operation run(Plant plant, double sharedKw, @Nullable Tariff utility, @Nullable Terms terms) {
        return terms == null ? plant.run(sharedKw, utility) : plant.runOn(terms, sharedKw);
    }
}
