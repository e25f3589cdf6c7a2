package org.commonwatt.agent.home;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.market.Tariff;
import org.junit.jupiter.api.Test;

/** Holds bids and dispatch against a search that knows only the costs, and nothing of the merit order. */
class PlantTest {
    private static final double ROUNDING = 1e-9;

    private static Plant draw(Random random) {
        Battery battery = new Battery(
                8,
                random.nextDouble(4),
                random.nextDouble(4),
                random.nextDouble(0.5, 1),
                1.0,
                random.nextInt(2) * 0.03,
                null,
                null);
        double value = random.nextDouble(-0.3, 0.5);
        double maxPrice = random.nextDouble(-0.1, 0.5);
        return new Plant(
                new Prosumer(
                        "ada",
                        random.nextDouble(3),
                        0,
                        random.nextDouble(5),
                        random.nextDouble(-0.1, 0.3),
                        random.nextInt(2) * 0.04,
                        random.nextBoolean() ? 2 : 1e9),
                List.of(new FlexibleDemand(2, maxPrice, maxPrice - random.nextInt(2) * 0.2)),
                new BatteryInterval(
                        battery,
                        random.nextDouble(8),
                        1,
                        List.of(new StoredEnergyValue.Layer(4, value), new StoredEnergyValue.Layer(4, value - 0.1)),
                        null));
    }

    private static double batteryCost(BatteryInterval storage, double powerKw) {
        double oneWay = Math.sqrt(storage.battery().efficiency());
        double from = storage.chargeKwh();
        double to = from - (powerKw > 0 ? powerKw / oneWay : powerKw * oneWay);
        double[] movedKwh = {Math.min(from, 4) - Math.min(to, 4), Math.max(from, 4) - Math.max(to, 4)};
        double cost = Math.max(powerKw, 0) * storage.battery().wearPerKwh();
        for (int k = 0; k < 2; k++) {
            double value = storage.values().get(k).value();
            cost += movedKwh[k] * value * (value >= 0 ? 1 : powerKw > 0 ? oneWay * oneWay : 1 / (oneWay * oneWay));
        }
        return cost;
    }

    private static double loadCost(FlexibleDemand load, double kw) {
        return -kw * (load.maxPrice() - (load.maxPrice() - load.fullPrice()) * kw / load.powerKw() / 2);
    }

    private static double cost(Plant plant, double sharedKw, Tariff utility) {
        Plant.Operation run = plant.run(sharedKw, utility);
        return run.dispatch().costPerHour()
                - plant.storage().battery().wearPerKwh() * Math.max(run.batteryKw(), 0)
                + batteryCost(plant.storage(), run.batteryKw())
                + loadCost(plant.flexible().get(0), run.flexibleKw());
    }

    private static double searchedCost(Plant plant, double sharedKw, Tariff utility) {
        BatteryInterval storage = plant.storage();
        Prosumer own = plant.prosumer();
        double oneWay = Math.sqrt(storage.battery().efficiency());
        double inKw = Math.min(storage.battery().maxChargeKw(), (8 - storage.chargeKwh()) / oneWay);
        double outKw = Math.min(storage.battery().maxDischargeKw(), Math.max(0, storage.chargeKwh() - 1) * oneWay);
        double best = Double.POSITIVE_INFINITY;
        for (int b = -100; b <= 100; b++) {
            double powerKw = (b < 0 ? inKw : outKw) * b / 100;
            for (int f = 0; f <= 50; f++) {
                best = Math.min(
                        best,
                        own.dispatch(sharedKw + f / 25.0 - powerKw, utility).costPerHour()
                                + batteryCost(storage, powerKw)
                                + loadCost(plant.flexible().get(0), f / 25.0));
            }
        }
        return best;
    }

    @Test
    void aBidIsTheBestResponseAndNeverWorseThanAlone() {
        Random random = new Random(1);
        for (int trial = 0; trial < 300; trial++) {
            Plant plant = draw(random);
            double sellPrice = random.nextDouble(-0.4, 0.2);
            Tariff utility = new Tariff(sellPrice + random.nextDouble(0.4), sellPrice);
            double a = random.nextDouble(0.02, 0.1);
            double price = random.nextDouble(-0.4, 0.6);
            double bidKw = plant.bid(new double[] {price}, a, utility)[0];
            DoubleUnaryOperator loss = x -> cost(plant, x, utility) + a / 2 * x * x - price * x;
            double bestKw = IntStream.rangeClosed(-1100, 1100)
                    .mapToObj(k -> k / 20.0)
                    .filter(x -> Math.abs(x) <= plant.prosumer().maxShareKw())
                    .min(Comparator.comparingDouble(loss::applyAsDouble))
                    .orElseThrow();
            assertThat(bidKw).as("trial %d", trial).isCloseTo(bestKw, within(0.05));
            assertThat(searchedCost(plant, bidKw, utility) - cost(plant, bidKw, utility))
                    .isBetween(-ROUNDING, 0.02);
            assertThat(cost(plant, bidKw, utility) - price * bidKw)
                    .isLessThanOrEqualTo(searchedCost(plant, 0, utility) + ROUNDING);
        }
    }

    @Test
    void bidsRiseNoFasterThanTheElasticityAllows() {
        Random random = new Random(2);
        for (int trial = 0; trial < 500; trial++) {
            Plant plant = draw(random);
            double a = Math.pow(10, random.nextDouble(-6, 0));
            double[] prices = DoubleStream.concat(
                            random.doubles(100, -2, 2),
                            Arrays.stream(plant.meritOrder().curve().prices()))
                    .sorted()
                    .toArray();
            double[] kw = plant.bid(prices, a, random.nextBoolean() ? null : new Tariff(0.3, -0.1));
            for (int k = 1; k < prices.length; k++) {
                assertThat(kw[k] - kw[k - 1]).isBetween(-ROUNDING, (prices[k] - prices[k - 1]) / a + 1e-7);
            }
            Plant fixed = plant.with(plant.storage().fixedAt(0.5));
            SupplyCurve standing = StandingPlan.curve(fixed);
            assertThat(standing.faults("curve")).isEmpty();
            assertThat(Arrays.stream(prices)
                            .map(price -> standing.shareKw(price, a))
                            .toArray())
                    .containsExactly(fixed.bid(prices, a, null), within(1e-7));
        }
    }
}
