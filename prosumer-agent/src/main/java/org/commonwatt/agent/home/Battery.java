package org.commonwatt.agent.home;

import java.time.Instant;
import java.util.List;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;

/**
 * A battery as the private file gives it. Powers are at the home's wiring; energies are in the cells.
 *
 * @param efficiency of a round trip
 * @param wearCost for each kWh that it delivers
 */
record Battery(
        double capacityKwh,
        double maxChargeKw,
        double maxDischargeKw,
        double efficiency,
        @Nullable Double reserveKwh,
        @Nullable Double wearCost,
        @Nullable Double firstChargeKwh,
        @Nullable Reading reading) {

    /** A state of charge that the battery reported. */
    record Reading(Instant time, double chargeKwh) {}

    double oneWayEfficiency() {
        return Math.sqrt(efficiency);
    }

    double floorKwh() {
        return reserveKwh == null ? 0 : reserveKwh;
    }

    double wearPerKwh() {
        return wearCost == null ? 0 : wearCost;
    }

    double boundedKwh(double chargeKwh) {
        return Math.max(0, Math.min(capacityKwh, chargeKwh));
    }

    /** What the cells gain while it delivers {@code powerKw}, which is negative for charging. */
    double gainKwh(double powerKw, double hours) {
        return -hours * (powerKw > 0 ? powerKw / oneWayEfficiency() : powerKw * oneWayEfficiency());
    }

    void check(String place, List<Fault> faults) {
        checkRange(capacityKwh, 0.001, 1e6, place + ".capacityKwh", faults);
        checkRange(maxChargeKw, 0, 1e6, place + ".maxChargeKw", faults);
        checkRange(maxDischargeKw, 0, 1e6, place + ".maxDischargeKw", faults);
        checkRange(efficiency, 0.01, 1, place + ".efficiency", faults);
        checkRange(wearCost, 0, 1e6, place + ".wearCost", faults);
        if (capacityKwh > 0) {
            checkRange(reserveKwh, 0, capacityKwh, place + ".reserveKwh", faults);
            checkRange(firstChargeKwh, 0, capacityKwh, place + ".firstChargeKwh", faults);
            checkRange(
                    reading == null ? null : reading.chargeKwh(), 0, capacityKwh, place + ".reading.chargeKwh", faults);
        }
    }

    static void checkRange(@Nullable Double value, double min, double max, String place, List<Fault> faults) {
        if (value != null && !(value >= min && value <= max)) {
            faults.add(new Fault(place, "must be from " + min + " to " + max + ", not " + value));
        }
    }
}
