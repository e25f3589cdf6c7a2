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
import org.commonwatt.wire.AgentMessages.StandingBid;
import org.jspecify.annotations.Nullable;

/** Turns a household's coming hours into standing bids. */
final class StandingPlan {
    private static final Duration SHORTEST = Duration.ofMinutes(5);

    private StandingPlan() {}

    /**
     * One bid for each stretch over which the model stays the same, and none where it is not known.
     *
     * @param sample any interval of the market; without one, bids end where the forecast changes
     */
    static List<StandingBid> bids(Household home, Interval span, @Nullable Interval sample) {
        List<Instant> cuts = sample == null ? atChanges(home, span) : atIntervals(sample, span);
        List<StandingBid> bids = new ArrayList<>();
        Optional<Prosumer> before = Optional.empty();
        for (int k = 1; k < cuts.size(); k++) {
            Optional<Prosumer> model = home.during(new Interval(cuts.get(k - 1), cuts.get(k)));
            if (model.isPresent()) {
                Instant start =
                        model.equals(before) ? bids.remove(bids.size() - 1).start() : cuts.get(k - 1);
                SupplyCurve curve = curve(model.get());
                bids.add(new StandingBid(home.id(), start, cuts.get(k), curve.prices(), curve.sharedKw()));
            }
            before = model;
        }
        bids.removeIf(bid -> bid.start().plus(SHORTEST).isAfter(bid.end()));
        return bids;
    }

    /**
     * The marginal cost of its own generation. The utility is left out on purpose: the market bounds the curve by each
     * interval's real tariff, which makes it the live bid, whereas a tariff assumed now could be stale by then.
     */
    static SupplyCurve curve(Prosumer model) {
        double[] sharedKw = DoubleStream.of(model.minGenerationKw(), model.maxGenerationKw())
                .map(kw -> Math.max(-model.maxShareKw(), Math.min(model.maxShareKw(), kw - model.demandKw())))
                .toArray();
        return new SupplyCurve(
                Arrays.stream(sharedKw)
                        .map(kw -> model.costLinear() + model.costQuadratic() * (model.demandKw() + kw))
                        .toArray(),
                sharedKw);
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
