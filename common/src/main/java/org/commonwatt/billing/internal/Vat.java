package org.commonwatt.billing.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;

/**
 * The VAT on shared energy, as it stands in one interval. Sharing prices and charges are net of it. A member's retail
 * and deviation prices are what it pays or keeps in the end.
 *
 * <p>It is booked with each interval, as further charges, whose names are those of {@link VatAccount}. So statements
 * list it under {@code charges}, and {@code invoiced} includes it: <b>an invoice prints the booked amounts, and adds no
 * VAT to them</b>. Each is the rate times a net amount, rounded to six places, and has that amount's sign:
 *
 * <ul>
 *   <li>on purchases, of {@code bought} and of the charges that carry VAT, whichever side they are on;
 *   <li>on sales, of a registered seller's {@code sold}. The seller passes that on, so it is no part of its saving.
 * </ul>
 *
 * <p>Payback, deviations and undelivered energy carry none.
 *
 * @param percent 20 for a fifth
 * @param charges the names of the charges that carry it
 * @param sellers the members who are registered for VAT, and are paid it on what they sell
 */
public record Vat(double percent, Set<String> charges, Set<String> sellers) {
    /** Below every rate in use, so that a fraction such as 0.2 is not taken for a percentage. */
    private static final double MIN_PERCENT = 0.5;

    public Vat {
        charges = Collections.unmodifiableSet(new TreeSet<>(charges));
        sellers = Collections.unmodifiableSet(new TreeSet<>(sellers));
    }

    /** What is wrong with this setting, which stands at {@code place} in its input. */
    public List<Fault> faults(String place) {
        List<Fault> faults = new ArrayList<>();
        if (!(percent >= MIN_PERCENT && percent <= 100) || Math.rint(percent * 1000) / 1000 != percent) {
            faults.add(new Fault(
                    place + ".percent",
                    "must be a percentage from 0.5 to 100 with at most three decimals, such as 20, not " + percent));
        }
        charges.forEach(name -> Ids.check(name, place + ".charges", faults));
        sellers.forEach(id -> Ids.check(id, place + ".sellers", faults));
        return faults;
    }

    /** The VAT that a member pays on a shared kWh of one side, at a sharing price. */
    public double paidPerKwh(Charge.Side side, double price, List<Charge> inForce) {
        return percent / 100 * (taxedPerKwh(side, inForce) + (side == Charge.Side.BOUGHT ? price : 0));
    }

    /**
     * Terms that count VAT as a charge: that which is due at the highest price worth paying. With charges {@code t}
     * that carry VAT and {@code u} that do not, this price is {@code (buy − u) / (1 + rate) − t}, and below it less is
     * due. Where it would make the VAT a credit, none is counted, since terms hold no negative charge.
     */
    Terms addTo(Terms net, List<Charge> inForce) {
        double taxed = taxedPerKwh(Charge.Side.BOUGHT, inForce);
        Tariff tariff = net.tariff();
        // With no retailer there is no highest price, and only the VAT on charges is known beforehand.
        double base = tariff == null
                ? taxed
                : Math.max(0, tariff.buyPrice() - (net.chargeOnBought() - taxed)) / (1 + percent / 100);
        return new Terms(
                tariff,
                net.chargeOnBought() + percent / 100 * base,
                net.chargeOnSold() + paidPerKwh(Charge.Side.SOLD, 0, inForce));
    }

    /** What a bill lists after the charges: VAT on purchases and, if any seller is registered, on sales. */
    public List<Charge> accounts() {
        Charge onPurchases = account(Charge.Side.BOUGHT);
        return sellers.isEmpty() ? List.of(onPurchases) : List.of(onPurchases, account(Charge.Side.SOLD));
    }

    /** The VAT on a net amount. */
    BigDecimal on(BigDecimal net) {
        return net.multiply(exactPercent()).movePointLeft(2).setScale(Decimals.PLACES, RoundingMode.HALF_EVEN);
    }

    private BigDecimal exactPercent() {
        return BigDecimal.valueOf(Math.round(percent * 1000), 3);
    }

    private Charge account(Charge.Side side) {
        return new Charge(new VatAccount(exactPercent(), side).name(), side, 0, VatAccount.RECIPIENT);
    }

    private double taxedPerKwh(Charge.Side side, List<Charge> inForce) {
        double perKwh = 0;
        for (Charge charge : inForce) {
            perKwh += charge.on() == side && charges.contains(charge.name()) ? charge.perKwh() : 0;
        }
        return perKwh;
    }
}
