package org.commonwatt.agent.home;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;

/**
 * What stored energy is worth: the cost that it saves the home, alone with its tariff, over the next day. This is dynamic
 * programming on marginal values. One step back in time merges that step's uses of energy with the later ones, best first.
 */
final class StoredEnergyValue {
    private static final Duration HORIZON = Duration.ofHours(24);
    private static final long MIN_STEP_SECONDS = 900;
    private static final int LAST_LAYERS = 16;
    private static final int POWER_STEPS = 4;

    /** A share of the tariff. Forecasts err, so where now and later are equally good, now wins by this much. */
    private static final double TIE_BREAK_SHARE = 1e-4;

    /** A slice of the capacity, and the value of each kWh in it. */
    record Layer(double energyKwh, double value) {}

    private StoredEnergyValue() {}

    /** From empty to full at the end of {@code interval}. The values never rise. */
    static List<Layer> after(Interval interval, Household home, Battery battery, Tariff present) {
        long stepSeconds = Math.max(
                MIN_STEP_SECONDS,
                Duration.between(interval.start(), interval.end()).toSeconds());
        Deque<List<Layer>> steps = new ArrayDeque<>();
        Instant time = interval.end();
        while (time.isBefore(interval.end().plus(HORIZON))) {
            Interval step = new Interval(time, time.plusSeconds(stepSeconds));
            Optional<Plant> plant = home.plant(step);
            if (plant.isEmpty()) {
                break;
            }
            steps.push(uses(plant.get().meritOrder(), battery, home.expectedTariff(step, present), step.hours()));
            time = step.end();
        }
        double usableKwh = battery.capacityKwh() - battery.floorKwh();
        double refillKwh = battery.gainKwh(-battery.maxChargeKw(), stepSeconds / 3600.0);
        List<Layer> layers =
                beyond(battery, home.expectedTariff(new Interval(time, time.plusSeconds(stepSeconds)), present));
        double reserveValue = layers.get(0).value();
        for (List<Layer> uses : steps) {
            layers.addAll(uses);
            layers.sort(Comparator.comparingDouble(Layer::value).reversed());
            // The best uses can be served by charging in that step, and so need nothing stored before it.
            layers = slice(layers, refillKwh, refillKwh + usableKwh);
        }
        layers.add(
                0,
                new Layer(
                        battery.floorKwh(),
                        layers.isEmpty()
                                ? reserveValue
                                : Math.max(reserveValue, layers.get(0).value())));
        return layers;
    }

    /** Past the forecast, the first kWh is likely to spare a purchase, and the last to be sold. */
    private static List<Layer> beyond(Battery battery, Tariff tariff) {
        List<Layer> layers = new ArrayList<>();
        for (int k = 0; k < LAST_LAYERS; k++) {
            double price = tariff.buyPrice() - (tariff.buyPrice() - tariff.sellPrice()) * (k + 0.5) / LAST_LAYERS;
            layers.add(new Layer(
                    (battery.capacityKwh() - battery.floorKwh()) / LAST_LAYERS,
                    (price - battery.wearPerKwh()) * battery.oneWayEfficiency()));
        }
        return layers;
    }

    /** What a stored kWh can do in one step: spare some charging, or be discharged. */
    private static List<Layer> uses(MeritOrder rest, Battery battery, Tariff tariff, double hours) {
        TreeSet<Double> cutsKw = new TreeSet<>();
        for (int k = 0; k <= POWER_STEPS; k++) {
            cutsKw.add(0.0 - battery.maxChargeKw() * k / POWER_STEPS);
            cutsKw.add(battery.maxDischargeKw() * k / POWER_STEPS);
        }
        for (double outputKw : rest.curve().sharedKw()) {
            if (outputKw < battery.maxChargeKw() && -outputKw < battery.maxDischargeKw()) {
                cutsKw.add(0.0 - outputKw);
            }
        }
        double caution = TIE_BREAK_SHARE * Math.max(Math.abs(tariff.buyPrice()), Math.abs(tariff.sellPrice()));
        double oneWay = battery.oneWayEfficiency();
        List<Layer> uses = new ArrayList<>();
        double fromKw = cutsKw.first();
        for (double toKw : cutsKw.tailSet(fromKw, false)) {
            double price = Math.max(tariff.sellPrice(), Math.min(tariff.buyPrice(), rest.price(-(fromKw + toKw) / 2)));
            uses.add(new Layer(
                    battery.gainKwh(fromKw, hours) - battery.gainKwh(toKw, hours),
                    fromKw < 0 ? (price + caution) / oneWay : (price - caution - battery.wearPerKwh()) * oneWay));
            fromKw = toKw;
        }
        return uses;
    }

    private static List<Layer> slice(List<Layer> layers, double fromKwh, double toKwh) {
        List<Layer> kept = new ArrayList<>();
        double bottomKwh = 0;
        for (Layer layer : layers) {
            double kwh = Math.min(toKwh, bottomKwh + layer.energyKwh()) - Math.max(fromKwh, bottomKwh);
            if (kwh > 0) {
                if (!kept.isEmpty() && kept.get(kept.size() - 1).value() == layer.value()) {
                    kwh += kept.remove(kept.size() - 1).energyKwh();
                }
                kept.add(new Layer(kwh, layer.value()));
            }
            bottomKwh += layer.energyKwh();
        }
        return kept;
    }
}
