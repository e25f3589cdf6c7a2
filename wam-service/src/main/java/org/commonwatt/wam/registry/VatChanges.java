package org.commonwatt.wam.registry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;

/** Checks and stores changes to the VAT. Each method belongs inside {@link Changes#apply}. */
final class VatChanges {
    private VatChanges() {}

    /** A name that matches nothing would silently leave out VAT that is owed, so charges and sellers must be known. */
    static void save(PriceStore store, List<VatSpec> specs, boolean replace, Predicate<String> isMember) {
        StoredPrices before = store.read();
        List<Fault> faults = new ArrayList<>();
        Map<String, Dated<Vat>> sent = new LinkedHashMap<>();
        Set<String> registered = new HashSet<>();
        before.vat().spans().forEach(span -> registered.addAll(span.value().sellers()));
        for (VatSpec spec : specs) {
            String place = "vat[" + sent.size() + "]";
            Dated<Vat> dated = spec.dated();
            faults.addAll(dated.value().faults(place));
            dated.value().charges().stream()
                    .filter(name -> !before.charges().containsKey(name))
                    .forEach(name ->
                            faults.add(new Fault(place + ".charges", "the market has no charge '" + name + "'")));
            dated.value().sellers().stream()
                    .filter(id -> !registered.contains(id) && !isMember.test(id))
                    .forEach(id -> faults.add(new Fault(place + ".sellers", "'" + id + "' never was a member")));
            sent.put(place, dated);
        }
        Timeline<Vat> after = before.vat().plus(sent, (old, vat) -> replace, "the VAT", faults);
        BadInputException.throwIfAny(faults);
        store.saveVat(before, after);
    }

    /** Takes these ids off the sellers from a time on, so that a household inherits no registration from another. */
    static void endRegistrations(PriceStore store, List<String> prosumers, Instant from) {
        StoredPrices before = store.read();
        Timeline<Vat> after = before.vat();
        for (Dated<Vat> span : before.vat().overlapping(Dated.of(from, null, ""))) {
            Vat vat = span.value();
            Set<String> sellers = new HashSet<>(vat.sellers());
            prosumers.forEach(sellers::remove);
            after = after.with(new Dated<>(
                    span.start().isBefore(from) ? from : span.start(),
                    span.end(),
                    new Vat(vat.percent(), vat.charges(), sellers)));
        }
        if (!after.notIn(before.vat()).isEmpty()) {
            store.saveVat(before, after);
        }
    }
}
