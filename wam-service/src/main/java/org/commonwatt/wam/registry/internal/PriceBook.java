package org.commonwatt.wam.registry.internal;

import java.util.Collection;
import java.util.List;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.market.Interval;
import org.jspecify.annotations.Nullable;

/** An immutable snapshot of all tariffs and charges. An interval has those that are in force at its start. */
public interface PriceBook {
    /** The prices of a member or former member: those of its named tariff, or else of the market's utility. */
    MemberTariff tariffOf(String prosumer, Interval interval);

    /** The charges in force, by name. */
    List<Charge> charges(Interval interval);

    /**
     * The VAT in force, if there is any. That on shared energy and charges is booked already, as {@link Vat} says, so an
     * invoice needs this only for what it adds itself, such as a fixed fee.
     */
    @Nullable
    Vat vat(Interval interval);

    /** Whether a charge or VAT is in force, or one of these members has a named tariff. */
    boolean termsDiffer(Collection<String> prosumers, Interval interval);

    /** Whether there is no charge, no VAT and no member with a named tariff, at any time. */
    boolean isPlain();
}
