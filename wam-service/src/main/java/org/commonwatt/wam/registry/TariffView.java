package org.commonwatt.wam.registry;

import java.time.Instant;
import java.util.List;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * A named tariff.
 *
 * @param members how many have it at any time, former members too
 * @param priceCount how many dated prices its series has
 * @param lastPrice the latest of them, which shows how far the series reaches
 * @param prices those of the period that was asked for; absent in a list
 */
record TariffView(
        String name,
        int members,
        List<TariffVersion> versions,
        int priceCount,
        TariffSpec.@Nullable DatedPrice lastPrice,
        @Nullable List<TariffSpec.DatedPrice> prices) {

    /** Either periods or markups, from {@code start} until {@code end}. An end that is absent is open. */
    record TariffVersion(
            @Nullable Instant start,
            @Nullable Instant end,
            @Nullable List<TariffPlan.Period> periods,
            @Nullable Double buyMarkup,
            @Nullable Double sellMarkup) {}

    static TariffView of(StoredPrices stored, NamedTariff tariff, @Nullable Dated<?> period) {
        List<Dated<Tariff>> all = tariff.prices().spans();
        return new TariffView(
                tariff.name(),
                stored.usersOf(tariff.name()).size(),
                tariff.versions().spans().stream().map(TariffView::version).toList(),
                all.size(),
                all.isEmpty() ? null : price(all.get(all.size() - 1)),
                period == null
                        ? null
                        : all.stream()
                                .filter(period::overlaps)
                                .map(TariffView::price)
                                .toList());
    }

    private static TariffVersion version(Dated<NamedTariff.Version> span) {
        TariffPlan plan = span.value().plan();
        return new TariffVersion(
                Dated.shown(span.start()),
                Dated.shown(span.end()),
                plan == null ? null : plan.periods(),
                plan == null ? span.value().buyMarkup() : null,
                plan == null ? span.value().sellMarkup() : null);
    }

    private static TariffSpec.DatedPrice price(Dated<Tariff> span) {
        return new TariffSpec.DatedPrice(
                Dated.shown(span.start()),
                Dated.shown(span.end()),
                span.value().buyPrice(),
                span.value().sellPrice());
    }
}
