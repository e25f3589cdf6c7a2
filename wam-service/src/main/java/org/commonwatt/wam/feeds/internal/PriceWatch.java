package org.commonwatt.wam.feeds.internal;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.internal.TariffSeries;
import org.springframework.stereotype.Component;

/** Finds the tariffs whose prices are late. It goes by what is stored, so every replica says the same. */
@Component
public final class PriceWatch {
    /** An auction's day can end before the market's: at 23:00 in Lisbon and London, and at 22:00 in UTC. */
    private static final Duration EARLY_END = Duration.ofHours(2);

    private static final DateTimeFormatter MINUTE = DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT);

    private final FeedStore feeds;
    private final TariffSeries series;
    private final Registry registry;

    /**
     * A tariff that lacks prices which it should have by now.
     *
     * @param from the first time, from now on, without a price
     */
    public record MissingPrices(String tariff, Instant from, String summary) {}

    PriceWatch(FeedStore feeds, TariffSeries series, Registry registry) {
        this.feeds = feeds;
        this.series = series;
        this.registry = registry;
    }

    /** A tariff that follows an address or that a member has needs today's prices, and tomorrow's once they are due. */
    public List<MissingPrices> missing(Instant now) {
        Map<String, LocalTime> dueBy = new HashMap<>();
        feeds.all().forEach(feed -> dueBy.put(feed.tariff(), feed.settings().dueBy()));
        Set<String> watched = new TreeSet<>(series.inUse(now));
        watched.addAll(dueBy.keySet());
        List<MissingPrices> missing = new ArrayList<>();
        for (String tariff : watched) {
            ZoneId zone = registry.rules().profile().zone();
            ZonedDateTime local = now.atZone(zone);
            boolean due = !local.toLocalTime().isBefore(dueBy.getOrDefault(tariff, FeedSettings.USUALLY_DUE_BY));
            series.firstGap(tariff, now, endOfPrices(local, due ? 1 : 0))
                    .map(gap -> new MissingPrices(tariff, gap, summary(tariff, gap.atZone(zone), local)))
                    .ifPresent(missing::add);
        }
        return missing;
    }

    private static String summary(String tariff, ZonedDateTime gap, ZonedDateTime now) {
        if (gap.isEqual(now)) {
            return "Tariff '" + tariff + "' has no price now.";
        }
        String day = gap.toInstant().isBefore(endOfPrices(now, 0)) ? "today" : "tomorrow";
        return "Tariff '" + tariff + "' lacks prices for " + day + ", from " + MINUTE.format(gap) + ".";
    }

    /** How far the prices of today, or of a day after it, must reach. */
    static Instant endOfPrices(ZonedDateTime now, int daysAhead) {
        Instant midnight = now.toLocalDate()
                .plusDays(daysAhead + 1L)
                .atStartOfDay(now.getZone())
                .toInstant();
        return Collections.max(
                List.of(midnight.minus(EARLY_END), now.toInstant().plusSeconds(1)));
    }
}
