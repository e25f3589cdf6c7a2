package org.commonwatt.cli.scenario.internal;

import static java.util.Objects.requireNonNull;

import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.BillingRule;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.PaybackRule;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.jspecify.annotations.Nullable;

/**
 * What a scenario says about money, beyond the market's {@code utility}.
 *
 * @param tariffs those of tariffs.csv, by name
 * @param memberTariffs the name of each prosumer's tariff; one that is not here has the market's {@code utility}
 * @param deviationPrices for members that have no retailer
 * @param allocatedPrices fixed prices of shared energy under {@code allocated}
 */
public record ScenarioPrices(
        Map<String, NamedTariff> tariffs,
        Map<String, String> memberTariffs,
        List<DatedCharge> charges,
        List<DatedVat> vat,
        PaybackRule payback,
        @Nullable Tariff deviationPrices,
        @Nullable Tariff allocatedPrices) {
    public static final ScenarioPrices NONE =
            new ScenarioPrices(Map.of(), Map.of(), List.of(), List.of(), PaybackRule.INITIAL, null, null);

    /** These rules, with the tariffs and who has which. */
    public ScenarioPrices with(Map<String, NamedTariff> named, Map<String, String> members) {
        return new ScenarioPrices(named, members, charges, vat, payback, deviationPrices, allocatedPrices);
    }

    /** Whether every member has the market's {@code utility}, and shared energy carries no charge and no VAT. */
    public boolean isPlain() {
        return memberTariffs.isEmpty() && charges.isEmpty() && vat.isEmpty();
    }

    /** Refuses tariffs and charges on behalf of a command whose figures would leave them out. */
    public void requirePlain(String command) {
        if (!isPlain()) {
            throw new BadInputException(
                    Stream.<Dated>concat(charges.stream(), vat.stream())
                            .map(Dated::place)
                            .findFirst()
                            .orElse("prosumers.csv, column tariff"),
                    command + " needs one tariff for all members and no "
                            + (vat.isEmpty() ? "charges" : "charges or VAT")
                            + "; use clear or settle, which take both");
        }
    }

    /** The prices of one interval, without dates. A tariff that is in use and has no price then is refused. */
    public ScenarioPrices during(Interval interval, ZoneId zone) {
        Map<String, NamedTariff> fixed = new LinkedHashMap<>();
        for (String name : memberTariffs.values()) {
            fixed.computeIfAbsent(
                    name, used -> requireNonNull(tariffs.get(used)).fixedAt(interval, zone));
        }
        List<DatedCharge> inForce = charges.stream()
                .filter(one -> one.appliesTo(interval))
                .map(one -> new DatedCharge(one.charge(), null, null, one.place()))
                .toList();
        List<DatedVat> vatInForce = vat.stream()
                .filter(one -> one.appliesTo(interval))
                .map(one -> new DatedVat(one.vat(), null, null, one.place()))
                .toList();
        return new ScenarioPrices(fixed, memberTariffs, inForce, vatInForce, payback, deviationPrices, allocatedPrices);
    }

    /** How an interval is billed on a basis. */
    public BillingRule rule(Basis basis, Interval interval) {
        List<Charge> inForce = charges.stream()
                .filter(one -> one.appliesTo(interval))
                .map(DatedCharge::charge)
                .toList();
        Vat vatInForce = vat.stream()
                .filter(one -> one.appliesTo(interval))
                .map(DatedVat::vat)
                .findFirst()
                .orElse(null);
        return new BillingRule(basis, payback, inForce, deviationPrices, allocatedPrices, vatInForce);
    }

    /** Absent if the prosumer has the market's {@code utility}. */
    public @Nullable NamedTariff namedTariffOf(String prosumer) {
        String name = memberTariffs.get(prosumer);
        return name == null ? null : requireNonNull(tariffs.get(name));
    }

    /** A prosumer's own prices. Dates are refused: {@link #during} takes them out. */
    public Terms termsOf(String prosumer, @Nullable Tariff utility) {
        NamedTariff named = namedTariffOf(prosumer);
        return Charge.terms(named == null ? utility : named.undated(), undatedCharges(), undatedVat());
    }

    /** The charges and VAT that a member pays on a shared kWh, at a sharing price. Dates are refused here too. */
    public double chargedPerKwh(Charge.Side side, double price) {
        List<Charge> inForce = undatedCharges();
        Terms net = Charge.terms(null, inForce);
        double perKwh = side == Charge.Side.SOLD ? net.chargeOnSold() : net.chargeOnBought();
        Vat due = undatedVat();
        return due == null ? perKwh : perKwh + due.paidPerKwh(side, price, inForce);
    }

    private List<Charge> undatedCharges() {
        return charges.stream().map(DatedCharge::undated).toList();
    }

    private @Nullable Vat undatedVat() {
        return vat.isEmpty() ? null : vat.get(0).undated();
    }

    static BadInputException needsTime(String place, String what) {
        return new BadInputException(
                place,
                what + " has dates, but there is no profiles.csv to say which intervals to clear; add one, or bill"
                        + " meter readings with settle");
    }
}
