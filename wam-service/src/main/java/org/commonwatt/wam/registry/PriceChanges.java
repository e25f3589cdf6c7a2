package org.commonwatt.wam.registry;

import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Checks and stores changes to prices. Each method belongs inside {@link Changes#apply}, which a fault rolls back. */
@Component
class PriceChanges {
    private final PriceStore store;
    private final Clock clock;

    /**
     * A member's change of tariff.
     *
     * @param tariff empty for the market's utility
     */
    record Assignment(String prosumer, String tariff, Instant from) {}

    PriceChanges(PriceStore store, Clock clock) {
        this.store = store;
        this.clock = clock;
    }

    Instant now() {
        return clock.instant().truncatedTo(ChronoUnit.SECONDS);
    }

    void saveTariffs(List<TariffSpec> specs, boolean replace) {
        StoredPrices before = store.read();
        List<Fault> faults = new ArrayList<>();
        List<NamedTariff> after = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (TariffSpec spec : specs) {
            String place = "tariffs[" + after.size() + "]";
            if (!names.add(spec.name())) {
                faults.add(new Fault(place + ".name", "'" + spec.name() + "' is listed twice"));
            }
            after.add(new TariffChange(spec, place, before.tariffs().get(spec.name()), now()).apply(replace, faults));
        }
        BadInputException.throwIfAny(faults);
        store.saveTariffs(before, after);
    }

    /** With a market's description, which comes before its members, so that any id may be a seller's. */
    void saveVat(List<VatSpec> specs, boolean replace) {
        VatChanges.save(store, specs, replace, id -> true);
    }

    void saveCharges(List<ChargeSpec> specs, boolean replace) {
        StoredPrices before = store.read();
        List<Fault> faults = new ArrayList<>();
        Map<String, Map<String, Dated<Charge>>> sent = new LinkedHashMap<>();
        for (int k = 0; k < specs.size(); k++) {
            String place = "charges[" + k + "]";
            Dated<Charge> charge = specs.get(k).dated();
            faults.addAll(charge.value().faults(place));
            sent.computeIfAbsent(charge.value().name(), name -> new LinkedHashMap<>())
                    .put(place, charge);
        }
        Map<String, Timeline<Charge>> after = new LinkedHashMap<>();
        sent.forEach((name, own) -> after.put(
                name,
                before.charges()
                        .getOrDefault(name, Timeline.empty())
                        .plus(own, (old, charge) -> replace, "charge '" + name + "'", faults)));
        BadInputException.throwIfAny(faults);
        store.saveCharges(before, after);
    }

    /**
     * Gives each of these members the tariff that it names, if it names one.
     *
     * @param from if absent, now, or the beginning for those in {@code newcomers}
     * @param place where a member's tariff stands in the request, with {@code %d} for its index if there is a list
     */
    List<Assignment> assign(List<MemberSpec> members, @Nullable Instant from, Set<String> newcomers, String place) {
        StoredPrices before = store.read();
        List<Fault> faults = new ArrayList<>();
        List<Assignment> assignments = new ArrayList<>();
        Map<String, Timeline<String>> after = new LinkedHashMap<>();
        Instant now = now();
        for (int j = 0; j < members.size(); j++) {
            String id = members.get(j).id();
            String tariff = members.get(j).tariff();
            // With no time named, a repeat of what is in force leaves a coming change alone.
            if (tariff == null || (from == null && tariff.equals(Objects.toString(before.tariffNameOf(id, now), "")))) {
                continue;
            }
            if (!tariff.isEmpty() && !before.tariffs().containsKey(tariff)) {
                faults.add(new Fault(
                        place.replace("%d", Integer.toString(j)), "the market has no tariff '" + tariff + "'"));
            }
            Dated<String> span = Dated.of(from != null ? from : newcomers.contains(id) ? null : now, null, tariff);
            Timeline<String> old = before.members().getOrDefault(id, Timeline.empty());
            after.put(id, tariff.isEmpty() ? old.without(span) : old.with(span));
            assignments.add(new Assignment(id, tariff, span.start()));
        }
        BadInputException.throwIfAny(faults);
        store.saveMembers(before, after);
        return assignments;
    }

    /** Ends these ids' tariffs and registrations for VAT, so that a household inherits neither from another. */
    void endTariffs(List<String> prosumers, Instant from) {
        VatChanges.endRegistrations(store, prosumers, from);
        StoredPrices before = store.read();
        Map<String, Timeline<String>> after = new LinkedHashMap<>();
        Dated<String> rest = Dated.of(from, null, "");
        before.members().forEach((id, held) -> {
            if (prosumers.contains(id)) {
                after.put(id, held.without(rest));
            }
        });
        store.saveMembers(before, after);
    }
}
