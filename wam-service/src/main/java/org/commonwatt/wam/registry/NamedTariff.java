package org.commonwatt.wam.registry;

import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.Optional;
import org.commonwatt.billing.internal.PriceSeries;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.registry.internal.MemberTariff;
import org.jspecify.annotations.Nullable;

/** One retailer's prices, through time. */
final class NamedTariff {
    private final String name;
    private final Timeline<Version> versions;
    private final Timeline<Tariff> prices;
    private final PriceSeries series;

    /** Prices by time of day or, with no {@code plan}, those of the series plus the markups. */
    record Version(@Nullable TariffPlan plan, double buyMarkup, double sellMarkup) {
        Tariff markUp(Tariff prices) {
            return new Tariff(sum(prices.buyPrice(), buyMarkup), sum(prices.sellPrice(), sellMarkup));
        }

        /** In decimals, so that 0.1 + 0.2 is not above 0.3. */
        private static double sum(double price, double markup) {
            return markup == 0 || !Double.isFinite(price)
                    ? price
                    : BigDecimal.valueOf(price).add(BigDecimal.valueOf(markup)).doubleValue();
        }
    }

    NamedTariff(String name, Timeline<Version> versions, Timeline<Tariff> prices) {
        this.name = name;
        this.versions = versions;
        this.prices = prices;
        series = new PriceSeries(prices.spans().stream()
                .map(span -> new PriceSeries.Step(span.start(), span.end(), span.value()))
                .toList());
    }

    String name() {
        return name;
    }

    Timeline<Version> versions() {
        return versions;
    }

    /** The series, before markups. */
    Timeline<Tariff> prices() {
        return prices;
    }

    MemberTariff during(Interval interval, ZoneId zone) {
        return pricesDuring(interval, zone)
                .map(found -> new MemberTariff(name, found, null))
                .orElseGet(() -> new MemberTariff(
                        name,
                        null,
                        "tariff '" + name + "' has no price for the interval from " + interval.start() + " to "
                                + interval.end()));
    }

    private Optional<Tariff> pricesDuring(Interval interval, ZoneId zone) {
        Version version = versions.at(interval.start());
        if (version == null) {
            return Optional.empty();
        }
        if (version.plan() != null) {
            return version.plan().at(interval.start(), zone);
        }
        // Rounding in a mean, or markups that change within the interval, could put sell above buy.
        return series.during(interval)
                .map(version::markUp)
                .map(mean -> new Tariff(mean.buyPrice(), Math.min(mean.sellPrice(), mean.buyPrice())));
    }
}
