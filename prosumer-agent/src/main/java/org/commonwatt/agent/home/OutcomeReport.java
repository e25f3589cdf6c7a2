package org.commonwatt.agent.home;

import java.util.List;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.audit.Receipt;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;

/**
 * What the home is told of one outcome for one prosumer.
 *
 * @param money what sharing earns over the interval; negative if the home pays
 * @param charges what the charges on that energy add to {@code money}, so 0 or less; absent without terms of its own
 * @param dispatch absent if the home's demand or generation is not known
 */
record OutcomeReport(
        long clearing,
        String prosumer,
        Interval interval,
        Status status,
        double sharedKw,
        @Nullable Double sharingPrice,
        double money,
        @Nullable Double charges,
        @Nullable Dispatch dispatch,
        @Nullable BatteryUse battery,
        @Nullable Double flexibleKw,
        @Nullable Exclusion exclusion,
        List<String> failedChecks) {

    /** The power is positive for discharging, and the charge is as of the end of the last booking. */
    record BatteryUse(double powerKw, double chargeKwh) {}

    static OutcomeReport of(CheckedOutcome checked, String id, Delivery delivery) {
        Plant.Operation operation = delivery.operation();
        Plant plant = delivery.plant();
        BatteryAccount charge = delivery.charge();
        SignedOutcome outcome = checked.notice().outcome();
        Receipt receipt = checked.receipts().get(id);
        Double price = receipt == null ? null : receipt.award().sharingPrice();
        double sharedKw = checked.sharedKw(id);
        Terms terms = checked.notice().termsOf(id);
        return new OutcomeReport(
                outcome.clearing(),
                id,
                outcome.interval(),
                outcome.status(),
                sharedKw,
                price,
                price == null ? 0 : sharedKw * price * outcome.interval().hours() + 0.0,
                terms == null
                        ? null
                        : sharedKw
                                        * (sharedKw > 0 ? -terms.chargeOnSold() : terms.chargeOnBought())
                                        * outcome.interval().hours()
                                + 0.0,
                operation == null ? null : operation.dispatch(),
                operation == null || charge == null ? null : new BatteryUse(operation.batteryKw(), charge.chargeKwh()),
                operation == null || plant == null || plant.flexible().isEmpty() ? null : operation.flexibleKw(),
                checked.notice().exclusions().stream()
                        .filter(left -> left.prosumer() == null || id.equals(left.prosumer()))
                        .findFirst()
                        .orElse(null),
                checked.faults().stream()
                        .filter(fault ->
                                fault.place().equals(id) || fault.place().equals("outcome"))
                        .map(Fault::toString)
                        .toList());
    }
}
