package org.commonwatt.wam.registry;

import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * The utility's or a named tariff's prices by time of day, in the market's time zone. Each period lasts until the next begins, and the last
 * runs on past midnight into the first. An interval has the prices in force at its start. No periods means no utility.
 */
public record TariffPlan(List<Period> periods) {
    static final TariffPlan INITIAL = new TariffPlan(List.of());

    /** Prices from one time of day on. */
    public record Period(LocalTime from, double buyPrice, double sellPrice) {
        Tariff tariff() {
            return new Tariff(buyPrice, sellPrice);
        }
    }

    /** One tariff all day, or no utility. */
    public static TariffPlan flat(@Nullable Tariff tariff) {
        return tariff == null
                ? INITIAL
                : new TariffPlan(List.of(new Period(LocalTime.MIDNIGHT, tariff.buyPrice(), tariff.sellPrice())));
    }

    public Optional<Tariff> at(Instant instant, ZoneId zone) {
        LocalTime time = instant.atZone(zone).toLocalTime();
        Comparator<Period> byStart = Comparator.comparing(Period::from);
        return periods.stream()
                .filter(period -> !period.from().isAfter(time))
                .max(byStart)
                .or(() -> periods.stream().max(byStart))
                .map(Period::tariff);
    }

    List<Fault> faults() {
        List<Fault> faults = new ArrayList<>();
        Set<LocalTime> starts = new HashSet<>();
        for (int k = 0; k < periods.size(); k++) {
            faults.addAll(periods.get(k).tariff().faults("periods[" + k + "]"));
            if (!starts.add(periods.get(k).from())) {
                faults.add(new Fault(
                        "periods[" + k + "].from",
                        "another period starts at " + periods.get(k).from() + " too"));
            }
        }
        return faults;
    }
}
