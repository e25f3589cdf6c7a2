package org.commonwatt.wam.registry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Tariff;
import org.commonwatt.prices.internal.Price;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.registry.NamedTariff.Version;
import org.commonwatt.wam.registry.internal.TariffSeries;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Changes a series just as a request to save tariffs does, and is logged as one. */
@Component
class StoredTariffSeries implements TariffSeries {
    private final Changes changes;
    private final PriceChanges prices;
    private final PriceStore store;
    private final Registry registry;

    StoredTariffSeries(Changes changes, PriceChanges prices, PriceStore store, Registry registry) {
        this.changes = changes;
        this.prices = prices;
        this.store = store;
        this.registry = registry;
    }

    @Override
    public void prepare(
            Caller by, String tariff, @Nullable Instant from, @Nullable Double buyMarkup, @Nullable Double sellMarkup) {
        NamedTariff stored = store.read().tariffs().get(tariff);
        boolean markups = buyMarkup != null || sellMarkup != null;
        if (!markups && stored != null && latest(stored).value().plan() == null) {
            return;
        }
        TariffSpec spec = new TariffSpec(tariff, from, null, markups ? buyMarkup : Double.valueOf(0), sellMarkup, null);
        try {
            changes.apply(by, "save-tariffs", () -> save(spec, false));
        } catch (BadInputException e) {
            throw new BadInputException(e.faults().stream()
                    .map(fault -> new Fault(
                            fault.place().replaceFirst("^tariffs\\[0]\\.", "").replace("tariffs[0]", "markups"),
                            fault.cause()))
                    .toList());
        }
    }

    @Override
    public int add(
            String tariff,
            List<Price> published,
            @Nullable Double fixedSellPrice,
            Predicate<Price> replaces,
            Runnable guard) {
        int count = news(store.read().tariff(tariff), published, fixedSellPrice, replaces)
                .size();
        if (count > 0) {
            changes.apply(null, "save-tariffs", () -> {
                guard.run();
                // Read again under the lock, since an operator may have changed it meanwhile.
                NamedTariff stored = store.read().tariff(tariff);
                Dated<Version> version = latest(stored);
                if (version.value().plan() != null) {
                    throw new BadInputException("the tariff", "now goes by time of day, and takes no dated prices");
                }
                List<TariffSpec.DatedPrice> news = news(stored, published, fixedSellPrice, replaces);
                return save(new TariffSpec(tariff, version.start(), null, null, null, news), true);
            });
        }
        return count;
    }

    private TariffController.TariffList save(TariffSpec spec, boolean replace) {
        prices.saveTariffs(List.of(spec), replace);
        return new TariffController.TariffList(List.of(spec), replace);
    }

    private static Dated<Version> latest(NamedTariff tariff) {
        List<Dated<Version>> versions = tariff.versions().spans();
        return versions.get(versions.size() - 1);
    }

    private static List<TariffSpec.DatedPrice> news(
            NamedTariff tariff, List<Price> published, @Nullable Double fixedSellPrice, Predicate<Price> replaces) {
        List<TariffSpec.DatedPrice> news = new ArrayList<>();
        for (Price price : published) {
            Version version = Objects.requireNonNullElse(
                    tariff.versions().at(price.start()), latest(tariff).value());
            Tariff value = price.tariff(fixedSellPrice, version.buyMarkup(), version.sellMarkup());
            Dated<Tariff> span = Dated.of(price.start(), price.end(), value);
            // A price with no end holds only until later ones are added.
            boolean differs = tariff.prices().overlapping(span).stream()
                    .anyMatch(old -> !old.value().equals(value));
            boolean taken = tariff.prices().overlapping(span).stream()
                    .anyMatch(old -> !old.value().equals(value)
                            && !(old.end().equals(Dated.FOREVER) && old.start().isBefore(span.start())));
            if (taken
                    ? replaces.test(price)
                    : differs || gapIn(tariff.prices(), span).isPresent()) {
                news.add(new TariffSpec.DatedPrice(price.start(), price.end(), value.buyPrice(), value.sellPrice()));
            }
        }
        return news;
    }

    @Override
    public Optional<Instant> firstGap(String name, Instant from, Instant to) {
        NamedTariff tariff = store.read().tariffs().get(name);
        if (tariff == null) {
            return Optional.empty();
        }
        return tariff.versions().overlapping(Dated.of(from, to, name)).stream()
                .filter(version -> version.value().plan() == null)
                .map(version -> Dated.of(
                        Collections.max(List.of(from, version.start())),
                        Collections.min(List.of(to, version.end())),
                        name))
                .flatMap(dates -> gapIn(tariff.prices(), dates).stream())
                .findFirst();
    }

    private static Optional<Instant> gapIn(Timeline<Tariff> series, Dated<?> dates) {
        Instant reached = dates.start();
        for (Dated<Tariff> price : series.overlapping(dates)) {
            if (price.start().isAfter(reached)) {
                break;
            }
            reached = price.end();
        }
        return Optional.of(reached).filter(time -> time.isBefore(dates.end()));
    }

    @Override
    public Set<String> inUse(Instant time) {
        StoredPrices stored = store.read();
        Set<String> names = new TreeSet<>();
        if (!stored.members().isEmpty()) {
            Enrolment enrolment = registry.enrolment();
            enrolment.communities().stream()
                    .flatMap(community -> enrolment.membersOf(community.id()).stream())
                    .map(member -> stored.tariffNameOf(member.id(), time))
                    .filter(Objects::nonNull)
                    .forEach(names::add);
        }
        return names;
    }
}
