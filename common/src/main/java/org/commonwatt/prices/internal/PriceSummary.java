package org.commonwatt.prices.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.Interval;
import org.jspecify.annotations.Nullable;

/**
 * What a price file holds, and how it was understood. Prices are in whole units of the currency.
 *
 * @param to absent if the last price holds until further notice
 * @param meanPerKwh weighted by time, over the prices that have an end
 * @param gaps the first stretches between {@code from} and {@code to} that have no price
 */
public record PriceSummary(
        int count,
        Instant from,
        @Nullable Instant to,
        double meanPerKwh,
        double minPerKwh,
        double maxPerKwh,
        String format,
        Map<String, String> columns,
        List<String> passedOver,
        String unit,
        @Nullable String currency,
        String timeZone,
        String stamp,
        List<Interval> gaps,
        List<String> warnings) {
    private static final int MAX_GAPS = 20;

    /** No day-ahead auction has come near this mean in these currencies, but a price per MWh read as per kWh does. */
    private static final double IMPLAUSIBLE_MEAN = 3;

    private static final List<String> SIMILAR_CURRENCIES = List.of("EUR", "GBP", "USD", "CHF");

    public static PriceSummary of(PriceFile file) {
        List<Price> prices = file.prices();
        List<Interval> gaps = new ArrayList<>();
        double seconds = 0;
        double weighted = 0;
        Instant end = null;
        for (Price price : prices) {
            if (end != null && end.isBefore(price.start())) {
                gaps.add(new Interval(/* start= */ end, /* end= */ price.start()));
            }
            end = price.end();
            long length = end == null ? 0 : Duration.between(price.start(), end).toSeconds();
            seconds += (double) length;
            weighted += (double) length * price.perKwh();
        }
        double mean = seconds == 0 ? prices.get(0).perKwh() : weighted / seconds;
        DoubleSummaryStatistics range =
                prices.stream().mapToDouble(Price::perKwh).summaryStatistics();
        PriceLayout layout = file.layout();
        List<String> warnings = new ArrayList<>();
        if (!gaps.isEmpty()) {
            warnings.add("Stretches without a price: " + gaps.size() + ". The first is from "
                    + gaps.get(0).start() + " to " + gaps.get(0).end() + ".");
        }
        if (file.nextPage() != null) {
            warnings.add("This is one page of several. The others are not read.");
        }
        if (Math.abs(mean) > IMPLAUSIBLE_MEAN
                && layout.unit().currencies().stream().anyMatch(SIMILAR_CURRENCIES::contains)) {
            warnings.add(
                    "No market has such prices. Is the unit " + layout.unit().name() + " right?");
        }
        return new PriceSummary(
                prices.size(),
                prices.get(0).start(),
                end,
                mean,
                range.getMin(),
                range.getMax(),
                layout.format(),
                layout.columns(),
                layout.passedOver(),
                layout.unit().name(),
                layout.unit().currency(),
                layout.timeZone(),
                layout.stamp(),
                gaps.stream().limit(MAX_GAPS).toList(),
                warnings);
    }
}
