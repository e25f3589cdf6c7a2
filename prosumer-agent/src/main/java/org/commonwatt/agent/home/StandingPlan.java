package org.commonwatt.agent.home;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Interval;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.market.Tariff;
import org.commonwatt.wire.AgentMessages.StandingBid;

/** Turns a household's coming hours into standing bids. */
final class StandingPlan {
    private static final Duration MIN_DURATION = Duration.ofMinutes(5);

    private StandingPlan() {}

    /**
     * One bid for each stretch over which the model stays the same, and none where it is not known.
     *
     * The battery is not offered, since each award would change what the later bids can deliver. They trade what is left
     * once it has run as it would alone. Without a utility to make up for a wrong plan, they do not count on it at all.
     *
     * @param progress gives the market's intervals; before any outcome, bids end where the forecast changes
     */
    static List<StandingBid> bids(Household home, Interval span, AgentState progress) {
        Interval sample = progress.lastInterval();
        Battery battery = home.spec().battery();
        Tariff tariff = progress.lastTariffOf(home.id());
        BatterySimulator run = battery == null || tariff == null ? null : new BatterySimulator(home, battery, tariff);
        BatteryAccount charge = progress.charges().get(home.id());
        List<Instant> cuts = sample == null ? atChanges(home, span) : atIntervals(sample, span);
        List<StandingBid> bids = new ArrayList<>();
        Optional<Plant> before = Optional.empty();
        for (int k = 1; k < cuts.size(); k++) {
            Interval interval = new Interval(cuts.get(k - 1), cuts.get(k));
            Optional<Plant> model = home.plant(interval);
            if (run != null && model.isPresent()) {
                charge = run.before(interval, charge);
                double powerKw = run.aloneKw(interval, charge);
                charge = charge.after(run.battery(), interval, powerKw, true, null);
                // Only the power counts, so that equal intervals still merge.
                model = Optional.of(
                        model.get().with(new BatteryInterval(run.battery(), 0, interval.hours(), List.of(), powerKw)));
            }
            if (model.isPresent()) {
                Instant start =
                        model.equals(before) ? bids.remove(bids.size() - 1).start() : cuts.get(k - 1);
                SupplyCurve curve = curve(model.get());
                bids.add(new StandingBid(home.id(), start, cuts.get(k), curve.prices(), curve.sharedKw()));
            }
            before = model;
        }
        bids.removeIf(bid -> bid.start().plus(MIN_DURATION).isAfter(bid.end()));
        return bids;
    }

    /**
     * The marginal cost of its own equipment. Its prices are left out on purpose: the market bounds the curve by each
     * interval's real tariff and charges, which makes it the live bid, whereas those assumed now could be stale by then.
     */
    static SupplyCurve curve(Plant plant) {
        Prosumer model = plant.prosumer();
        if (!plant.isPlain()) {
            SupplyCurve own = plant.meritOrder().curve();
            return capped(own, model.maxShareKw());
        }
        double[] sharedKw = DoubleStream.of(model.minGenerationKw(), model.maxGenerationKw())
                .map(kw -> Math.max(-model.maxShareKw(), Math.min(model.maxShareKw(), kw - model.demandKw())))
                .toArray();
        return new SupplyCurve(
                Arrays.stream(sharedKw)
                        .map(kw -> model.costLinear() + model.costQuadratic() * (model.demandKw() + kw))
                        .toArray(),
                sharedKw);
    }

    /** A slope that crosses the cap gains a point there, so that it keeps its prices inside the cap. */
    private static SupplyCurve capped(SupplyCurve curve, double capKw) {
        DoubleStream.Builder prices = DoubleStream.builder();
        DoubleStream.Builder sharedKw = DoubleStream.builder();
        double[] p = curve.prices();
        double[] kw = curve.sharedKw();
        for (int k = 0; k < p.length; k++) {
            for (double edgeKw : new double[] {-capKw, capKw}) {
                if (k > 0 && kw[k - 1] < edgeKw && edgeKw < kw[k]) {
                    prices.add(
                            Math.min(p[k], p[k - 1] + (p[k] - p[k - 1]) * (edgeKw - kw[k - 1]) / (kw[k] - kw[k - 1])));
                    sharedKw.add(edgeKw);
                }
            }
            prices.add(p[k]);
            sharedKw.add(Math.max(-capKw, Math.min(capKw, kw[k])));
        }
        return new SupplyCurve(prices.build().toArray(), sharedKw.build().toArray());
    }

    private static List<Instant> atChanges(Household home, Interval span) {
        return Stream.concat(Stream.of(span.start(), span.end()), home.forecast().changes(span).stream())
                .sorted()
                .toList();
    }

    private static List<Instant> atIntervals(Interval sample, Interval span) {
        Duration length = Duration.between(sample.start(), sample.end());
        long intoSeconds =
                Math.floorMod(span.start().getEpochSecond() - sample.start().getEpochSecond(), length.toSeconds());
        Instant first = span.start().minusSeconds(intoSeconds).plus(length);
        return Stream.iterate(first, cut -> !cut.minus(length).isAfter(span.end()), cut -> cut.plus(length))
                .toList();
    }
}
