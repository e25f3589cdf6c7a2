package org.commonwatt.wam.registry;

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
            return new Tariff(prices.buyPrice() + buyMarkup, prices.sellPrice() + sellMarkup);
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
        // Where a version ends within the interval, its markups meet prices against which they were never checked.
        return series.during(interval).map(version::markUp).filter(found -> found.sellPrice() <= found.buyPrice());
    }
}
