package org.commonwatt.billing.internal;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.jspecify.annotations.Nullable;

/**
 * A fee on each shared kWh, as it stands in one interval.
 *
 * @param recipient the account to which it is owed
 */
public record Charge(String name, Side on, double perKwh, String recipient) {
    private static final double MAX_PER_KWH = 1e6;

    /** The energy that a charge is on. */
    public enum Side {
        /** What a member buys from its community. */
        BOUGHT,
        /** What a member sells to its community. */
        SOLD;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** The terms of a member with this tariff, under these charges and this VAT. */
    public static Terms terms(@Nullable Tariff tariff, List<Charge> charges, @Nullable Vat vat) {
        Terms net = terms(tariff, charges);
        return vat == null ? net : vat.addTo(net, charges);
    }

    /** The terms of a member with this tariff under these charges, before any VAT. */
    public static Terms terms(@Nullable Tariff tariff, List<Charge> charges) {
        double onBought = 0;
        double onSold = 0;
        for (Charge charge : charges) {
            onBought += charge.on == Side.BOUGHT ? charge.perKwh : 0;
            onSold += charge.on == Side.SOLD ? charge.perKwh : 0;
        }
        return new Terms(tariff, onBought, onSold);
    }

    /** What is wrong with this charge, which stands at {@code place} in its input. */
    public List<Fault> faults(String place) {
        List<Fault> faults = new ArrayList<>();
        Ids.check(name, place + ".name", faults);
        if (VatAccount.named(name) != null) {
            faults.add(new Fault(
                    place + ".name", "is the name under which VAT is booked; choose another, or set the VAT"));
        }
        if (!recipient.equals(name)) {
            Ids.check(recipient, place + ".recipient", faults);
        }
        if (!(perKwh >= 0 && perKwh <= MAX_PER_KWH)) {
            faults.add(new Fault(place + ".perKwh", "must be from 0 to 1000000, not " + perKwh));
        }
        return faults;
    }
}
