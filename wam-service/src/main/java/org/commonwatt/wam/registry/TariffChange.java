package org.commonwatt.wam.registry;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.registry.NamedTariff.Version;
import org.jspecify.annotations.Nullable;

/** Works out what a request makes of one tariff, and what is wrong with that. */
final class TariffChange {
    private static final Version NO_MARKUPS = new Version(null, 0, 0);

    private final TariffSpec spec;
    private final String place;
    private final NamedTariff before;
    private final Instant from;
    private final Map<String, Dated<Tariff>> sent = new LinkedHashMap<>();

    TariffChange(TariffSpec spec, String place, @Nullable NamedTariff stored, Instant now) {
        this.spec = spec;
        this.place = place;
        before = stored == null ? new NamedTariff(spec.name(), Timeline.empty(), Timeline.empty()) : stored;
        from = requireNonNullElse(spec.from(), stored == null ? Dated.BEGINNING : now);
        for (TariffSpec.DatedPrice price : requireNonNullElse(spec.prices(), List.<TariffSpec.DatedPrice>of())) {
            sent.put(
                    place + ".prices[" + sent.size() + "]",
                    Dated.of(price.start(), price.end(), new Tariff(price.buyPrice(), price.sellPrice())));
        }
    }

    /** The tariff afterwards. It is of no use if this has added to {@code faults}. */
    NamedTariff apply(boolean replace, List<Fault> faults) {
        List<Fault> own = specFaults();
        if (!own.isEmpty()) {
            faults.addAll(own);
            return before;
        }
        Timeline<Version> versions = versions();
        Timeline<Tariff> prices = before.prices()
                .plus(
                        sent,
                        (old, price) -> replace
                                || (old.end().equals(Dated.FOREVER)
                                        && old.start().isBefore(price.start())),
                        "the prices",
                        own);
        if (own.isEmpty()) {
            sent.forEach((path, price) -> own.addAll(priceFaults(path, price, versions)));
        }
        if (own.isEmpty() && !versions.notIn(before.versions()).isEmpty()) {
            prices.spans().stream()
                    .flatMap(price -> priceFaults(place, price, versions).stream()
                            .map(fault ->
                                    new Fault(place, "the stored prices " + price.dates() + ": " + fault.cause())))
                    .findFirst()
                    .ifPresent(own::add);
        }
        faults.addAll(own);
        return new NamedTariff(spec.name(), versions, prices);
    }

    private List<Fault> specFaults() {
        List<Fault> faults = new ArrayList<>();
        Ids.check(spec.name(), place + ".name", faults);
        Dated.checkStart(spec.from(), place + ".from", faults);
        boolean series = !sent.isEmpty() || hasMarkup();
        if (series == (spec.periods() != null)) {
            faults.add(new Fault(place, "must have either periods, or prices or markups"));
        } else if (spec.periods() != null) {
            if (spec.periods().isEmpty()) {
                faults.add(new Fault(place + ".periods", "must have at least one period"));
            }
            new TariffPlan(spec.periods())
                    .faults()
                    .forEach(fault -> faults.add(new Fault(place + "." + fault.place(), fault.cause())));
        }
        if (!(Math.abs(requireNonNullElse(spec.buyMarkup(), 0.0)) <= 1e6
                && Math.abs(requireNonNullElse(spec.sellMarkup(), 0.0)) <= 1e6)) {
            faults.add(new Fault(place, "a markup must be between -1000000 and 1000000"));
        }
        Version inForce = before.versions().at(from);
        if (series && spec.from() == null && inForce != null && inForce.plan() != null) {
            faults.add(
                    new Fault(place + ".from", "is needed, to say when this tariff by time of day becomes a series"));
        }
        return faults;
    }

    private boolean hasMarkup() {
        return spec.buyMarkup() != null || spec.sellMarkup() != null;
    }

    /** With no time named, a repeat of what is in force leaves a coming change alone. */
    private Timeline<Version> versions() {
        Version inForce = before.versions().at(from);
        Version base = requireNonNullElse(inForce, NO_MARKUPS);
        Version next = spec.periods() != null
                ? new Version(new TariffPlan(spec.periods()), 0, 0)
                : new Version(
                        null,
                        requireNonNullElse(spec.buyMarkup(), base.buyMarkup()),
                        requireNonNullElse(spec.sellMarkup(), base.sellMarkup()));
        boolean onlyPrices = spec.periods() == null && !hasMarkup();
        boolean stays = next.equals(inForce) && (spec.from() == null || onlyPrices);
        boolean notBegun = inForce == null && !before.versions().spans().isEmpty();
        return stays || (notBegun && onlyPrices && spec.from() == null)
                ? before.versions()
                : before.versions().with(Dated.of(from, null, next));
    }

    /** Under each markup that applies to it, or as it stands if none does. */
    private static List<Fault> priceFaults(String path, Dated<Tariff> price, Timeline<Version> versions) {
        List<Version> markups = versions.overlapping(price).stream()
                .map(Dated::value)
                .filter(version -> version.plan() == null)
                .toList();
        return (markups.isEmpty() ? List.of(NO_MARKUPS) : markups)
                .stream()
                        .flatMap(version -> version.markUp(price.value()).faults(path).stream()
                                .map(fault -> version.equals(NO_MARKUPS)
                                        ? fault
                                        : new Fault(path, "with the markups, " + fault.cause())))
                        .limit(1)
                        .toList();
    }
}
