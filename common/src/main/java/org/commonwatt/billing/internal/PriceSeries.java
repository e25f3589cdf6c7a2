package org.commonwatt.billing.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;

/** A tariff's prices by date. Where it has none, nothing stands in for them. */
public final class PriceSeries {
    private final NavigableMap<Instant, Step> steps = new TreeMap<>();

    /** Prices from {@code start} until {@code end}. {@link Instant#MIN} and {@link Instant#MAX} leave an end open. */
    public record Step(Instant start, Instant end, Tariff prices) {}

    /** The steps may come in any order, and must not overlap. */
    public PriceSeries(List<Step> unordered) {
        for (Step step : unordered) {
            Map.Entry<Instant, Step> before = steps.lowerEntry(step.end());
            if (before != null && before.getValue().end().isAfter(step.start())) {
                throw new IllegalArgumentException(step + " overlaps " + before.getValue());
            }
            steps.put(step.start(), step);
        }
    }

    /** The prices of an interval: their mean over time if they change within it, and empty if any part has none. */
    public Optional<Tariff> during(Interval interval) {
        double whole = Duration.between(interval.start(), interval.end()).toMillis();
        double buyPrice = 0;
        double sellPrice = 0;
        for (Instant from = interval.start(); from.isBefore(interval.end()); ) {
            Map.Entry<Instant, Step> entry = steps.floorEntry(from);
            if (entry == null || !entry.getValue().end().isAfter(from)) {
                return Optional.empty();
            }
            Step step = entry.getValue();
            Instant to = step.end().isBefore(interval.end()) ? step.end() : interval.end();
            double share = Duration.between(from, to).toMillis() / whole;
            buyPrice += share * step.prices().buyPrice();
            sellPrice += share * step.prices().sellPrice();
            from = to;
        }
        return Optional.of(new Tariff(buyPrice, sellPrice));
    }
}
