package org.commonwatt.cli.scenario;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.PaybackRule;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.cli.scenario.internal.DatedCharge;
import org.commonwatt.cli.scenario.internal.DatedVat;
import org.commonwatt.cli.scenario.internal.ScenarioPrices;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Tariff;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.TypedTime;
import org.jspecify.annotations.Nullable;

/** Reads the keys of market.json that hold charges, VAT and rules of billing. */
final class PriceKeys {
    static final List<String> KEYS = List.of("charges", "vat", "payback", "deviation", "allocated");
    static final List<String> PRICES = List.of("buyPrice", "sellPrice");

    private PriceKeys() {}

    static ScenarioPrices read(JsonObject json, ZoneId zone, FaultList faults) {
        List<DatedCharge> charges = charges(json, zone, faults);
        return new ScenarioPrices(
                Map.of(),
                Map.of(),
                charges,
                vat(json, charges, zone, faults),
                payback(json.object("payback")),
                checkedPrices(json, "deviation"),
                checkedPrices(json, "allocated"));
    }

    /** The {@code buyPrice} and {@code sellPrice} of an object, if it has both. */
    static @Nullable Tariff prices(JsonObject json) {
        json.expect(PRICES, List.of());
        Double buyPrice = json.number("buyPrice");
        Double sellPrice = json.number("sellPrice");
        return buyPrice == null || sellPrice == null ? null : new Tariff(buyPrice, sellPrice);
    }

    private static @Nullable Tariff checkedPrices(JsonObject json, String key) {
        JsonObject object = json.object(key);
        Tariff prices = object == null ? null : prices(object);
        if (prices != null) {
            prices.faults("").forEach(fault -> json.fault(key, fault.cause()));
        }
        return prices;
    }

    private static PaybackRule payback(@Nullable JsonObject json) {
        if (json == null) {
            return PaybackRule.INITIAL;
        }
        json.expectOnly(List.of(), List.of("margin", "rent"));
        return new PaybackRule(
                requireNonNullElse(json.choice("margin", PaybackRule.Use.class), PaybackRule.Use.KEEP),
                requireNonNullElse(json.choice("rent", PaybackRule.Use.class), PaybackRule.Use.KEEP));
    }

    private static List<DatedCharge> charges(JsonObject market, ZoneId zone, FaultList faults) {
        List<DatedCharge> charges = new ArrayList<>();
        for (JsonObject json : market.objects("charges")) {
            DatedCharge next = charge(json, zone, faults);
            if (next == null) {
                continue;
            }
            charges.stream()
                    .filter(other -> other.charge().name().equals(next.charge().name()) && other.overlaps(next))
                    .forEach(other -> json.fault(
                            "name",
                            "charge " + FaultList.quote(next.charge().name()) + " overlaps the one of that name at "
                                    + other.place() + "; give them other names, or dates that do not overlap"));
            charges.add(next);
        }
        return List.copyOf(charges);
    }

    private static @Nullable DatedCharge charge(JsonObject json, ZoneId zone, FaultList faults) {
        json.expectOnly(List.of("name", "on", "perKwh"), List.of("recipient", "start", "end", "description"));
        String name = json.text("name");
        Charge.Side on = json.choice("on", Charge.Side.class);
        Double perKwh = json.number("perKwh");
        String recipient = json.text("recipient");
        Instant from = time(json, "start", zone, faults);
        Instant to = end(json, from, zone, faults);
        if (name == null || on == null || perKwh == null) {
            return null;
        }
        Charge charge = new Charge(name, on, perKwh, requireNonNullElse(recipient, name));
        charge.faults("").forEach(fault -> json.fault(fault.place().substring(1), fault.cause()));
        return new DatedCharge(charge, from, to, json.place("name"));
    }

    private static List<DatedVat> vat(JsonObject market, List<DatedCharge> charges, ZoneId zone, FaultList faults) {
        List<DatedVat> periods = new ArrayList<>();
        for (JsonObject json : market.oneOrMoreObjects("vat")) {
            json.expectOnly(List.of("percent"), List.of("charges", "sellers", "start", "end", "description"));
            Double percent = json.number("percent");
            List<String> taxed = json.ids("charges");
            Set<String> sellers = Set.copyOf(json.ids("sellers"));
            Instant from = time(json, "start", zone, faults);
            Instant to = end(json, from, zone, faults);
            taxed.stream()
                    .filter(name -> charges.stream()
                            .noneMatch(one -> one.charge().name().equals(name)))
                    .forEach(name -> json.fault("charges", "the market has no charge " + FaultList.quote(name)));
            if (percent != null) {
                DatedVat next =
                        new DatedVat(new Vat(percent, Set.copyOf(taxed), sellers), from, to, json.place("percent"));
                next.vat().faults("").forEach(fault -> json.fault(fault.place().substring(1), fault.cause()));
                periods.stream()
                        .filter(next::overlaps)
                        .forEach(other -> json.fault(
                                "percent",
                                "overlaps the VAT at " + other.place() + "; give them dates that do not overlap"));
                periods.add(next);
            }
        }
        return List.copyOf(periods);
    }

    /** A misspelt seller would silently be paid no VAT. */
    static void checkSellers(ScenarioPrices prices, Map<String, List<Prosumer>> members, FaultList faults) {
        for (DatedVat period : prices.vat()) {
            Set<String> prosumers = members.values().stream()
                    .flatMap(List::stream)
                    .map(Prosumer::id)
                    .collect(Collectors.toSet());
            period.vat().sellers().stream()
                    .filter(id -> !prosumers.contains(id))
                    .forEach(id ->
                            faults.add(period.place(), "this VAT's seller " + FaultList.quote(id) + " is no member"));
        }
    }

    private static @Nullable Instant end(JsonObject json, @Nullable Instant from, ZoneId zone, FaultList faults) {
        Instant to = time(json, "end", zone, faults);
        if (from != null && to != null && !to.isAfter(from)) {
            json.fault("end", "must be after start");
        }
        return to;
    }

    private static @Nullable Instant time(JsonObject json, String key, ZoneId zone, FaultList faults) {
        String text = json.text(key);
        try {
            return text == null ? null : TypedTime.instant(text, zone, json.place(key));
        } catch (BadInputException e) {
            faults.addAll(e.faults());
            return null;
        }
    }
}
