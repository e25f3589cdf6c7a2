package org.commonwatt.agent.home;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.jspecify.annotations.Nullable;

/** All that one prosumer can run in one interval. */
record Plant(
        Prosumer prosumer,
        List<FlexibleDemand> flexible,
        @Nullable BatteryInterval storage) {
    /** How it runs. The battery has one power, positive for discharging, so it cannot go both ways at once. */
    record Operation(Dispatch dispatch, double batteryKw, double flexibleKw) {}

    String id() {
        return prosumer.id();
    }

    Plant with(@Nullable BatteryInterval other) {
        return new Plant(prosumer, flexible, other);
    }

    /** Its offers are the generator's, then one for each flexible load, then the battery's. */
    MeritOrder meritOrder() {
        List<MeritOrder.Offer> offers = new ArrayList<>();
        offers.add(new MeritOrder.Offer(
                prosumer.costLinear() + prosumer.costQuadratic() * prosumer.minGenerationKw(),
                prosumer.costLinear() + prosumer.costQuadratic() * prosumer.maxGenerationKw(),
                prosumer.maxGenerationKw() - prosumer.minGenerationKw()));
        double minKw = prosumer.minGenerationKw() - prosumer.demandKw();
        for (FlexibleDemand load : flexible) {
            offers.add(load.forgone());
            minKw -= load.powerKw();
        }
        if (storage != null) {
            offers.addAll(storage.offers());
            minKw += storage.minKw();
        }
        return new MeritOrder(minKw, offers);
    }

    /** Its best response at each price. */
    double[] bid(double[] prices, double elasticity, @Nullable Tariff utility) {
        double[] sharedKw = new double[prices.length];
        if (isPlain()) {
            prosumer.bid(prices, elasticity, utility, sharedKw);
            return sharedKw;
        }
        SupplyCurve curve = meritOrder().curve();
        for (int k = 0; k < prices.length; k++) {
            double kw = curve.shareKw(prices[k], elasticity);
            if (utility != null) {
                kw = clamp(
                        kw,
                        (prices[k] - utility.buyPrice()) / elasticity,
                        (prices[k] - utility.sellPrice()) / elasticity);
            }
            sharedKw[k] = clamp(kw, -prosumer.maxShareKw(), prosumer.maxShareKw()) + 0.0;
        }
        return sharedKw;
    }

    /** Its best response at each price on terms of its own, under which it shares only what it makes, stores or uses. */
    double[] bidOn(Terms terms, double[] prices, double elasticity) {
        if (isPlain()) {
            return Arrays.stream(prices)
                    .map(price -> prosumer.shareKwOn(terms, price, elasticity))
                    .toArray();
        }
        SupplyCurve curve = meritOrder().curve();
        return Arrays.stream(prices)
                .map(price -> terms.shareKw(price, elasticity, net -> curve.shareKw(net, elasticity)))
                .map(kw -> clamp(kw, -prosumer.maxShareKw(), prosumer.maxShareKw()) + 0.0)
                .toArray();
    }

    /** The cheapest way to run while it shares {@code sharedKw}. */
    Operation run(double sharedKw, @Nullable Tariff utility) {
        return isPlain() ? new Operation(prosumer.dispatch(sharedKw, utility), 0, 0) : run(sharedKw, utility, true);
    }

    /** As {@link #run}, but it makes what it sells and uses what it buys, even where its retailer is cheaper. */
    Operation runOn(Terms terms, double sharedKw) {
        return isPlain()
                ? new Operation(prosumer.dispatchOn(terms, sharedKw), 0, 0)
                : run(sharedKw, terms.tariff(), false);
    }

    private Operation run(double sharedKw, @Nullable Tariff utility, boolean mayResell) {
        MeritOrder order = meritOrder();
        double ownKw = utility == null
                ? sharedKw
                : clamp(sharedKw, order.outputKw(utility.sellPrice(), false), order.outputKw(utility.buyPrice(), true));
        if (!mayResell && sharedKw * (sharedKw - ownKw) > 0) {
            ownKw = clamp(
                    sharedKw,
                    order.outputKw(Double.NEGATIVE_INFINITY, false),
                    order.outputKw(Double.POSITIVE_INFINITY, true));
        }
        double[] takenKw = order.takenKw(ownKw);
        double generationKw = prosumer.minGenerationKw() + takenKw[0];
        double flexibleKw = IntStream.range(0, flexible.size())
                .mapToDouble(k -> flexible.get(k).powerKw() - takenKw[k + 1])
                .sum();
        double batteryKw = storage == null
                ? 0
                : storage.minKw()
                        + Arrays.stream(takenKw, flexible.size() + 1, takenKw.length)
                                .sum();
        // Rounding in that sum must not show as an order to an idle battery.
        batteryKw = Math.abs(batteryKw) < 1e-12 ? 0 : batteryKw;
        double boughtKw = Math.max(sharedKw - ownKw, 0);
        double soldKw = Math.max(ownKw - sharedKw, 0);
        double cost = (prosumer.costQuadratic() / 2 * generationKw + prosumer.costLinear()) * generationKw
                + (utility == null ? 0 : utility.buyPrice() * boughtKw - utility.sellPrice() * soldKw)
                + (storage == null ? 0 : storage.battery().wearPerKwh() * Math.max(batteryKw, 0));
        return new Operation(new Dispatch(sharedKw, generationKw, boughtKw, soldKw, cost), batteryKw, flexibleKw);
    }

    boolean isPlain() {
        return storage == null && flexible.isEmpty();
    }

    private static double clamp(double value, double low, double high) {
        return Math.max(low, Math.min(high, value));
    }
}
