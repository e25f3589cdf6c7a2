package org.commonwatt.agent.home;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/** Simulates one home's battery from interval to interval. */
record BatterySimulator(
        Household home, Battery battery, @Nullable Tariff utility) {
    /** These bound the work before a bid. A home battery's charge hardly depends on anything older. */
    private static final Duration MAX_GAP = Duration.ofDays(2);

    private static final int MAX_GAP_STEPS = 48;

    /** The account at the start of an interval. In any time that had no outcome, the home ran alone. */
    BatteryAccount before(Interval interval, @Nullable BatteryAccount kept) {
        BatteryAccount charge = (kept == null ? BatteryAccount.first(battery) : kept)
                .rewound(interval, Instant.now())
                .reopened(interval);
        Instant start = interval.start();
        Instant time = Collections.max(List.of(charge.until(start), start.minus(MAX_GAP)));
        long stepSeconds = Math.max(
                Duration.between(start, interval.end()).toSeconds(),
                Duration.between(time, start).toSeconds() / MAX_GAP_STEPS);
        while (time.isBefore(start)) {
            Interval step = new Interval(time, Collections.min(List.of(start, time.plusSeconds(stepSeconds))));
            charge = charge.corrected(battery, time);
            charge = charge.after(battery, step, aloneKw(step, charge), true, null);
            time = step.end();
        }
        return charge.corrected(battery, time);
    }

    /** Its power if the home shares nothing. It rests where the home's demand is not known. */
    double aloneKw(Interval interval, BatteryAccount charge) {
        Tariff tariff = utility == null ? null : home.expectedTariff(interval, utility);
        return home.plant(interval)
                .map(plant -> plant.with(storage(interval, plant, charge))
                        .run(0, tariff)
                        .batteryKw())
                .orElse(0.0);
    }

    BatteryInterval storage(Interval interval, Plant plant, BatteryAccount charge) {
        Tariff present = utility == null ? standIn(plant, charge) : utility;
        return new BatteryInterval(
                battery,
                charge.chargeKwh(),
                interval.hours(),
                StoredEnergyValue.after(interval, home, battery, present),
                charge.bookedKw(interval));
    }

    /** Without a utility: a band around the usual sharing price, or at first around the home's own most expensive offer. */
    private static Tariff standIn(Plant plant, BatteryAccount charge) {
        double[] own = plant.meritOrder().curve().prices();
        double price = Objects.requireNonNullElse(charge.usualPrice(), own[own.length - 1]);
        return new Tariff(price + Math.abs(price) / 2, price - Math.abs(price) / 2);
    }
}
