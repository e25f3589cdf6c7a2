package org.commonwatt.billing.internal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.billing.internal.Posting.Account;
import org.commonwatt.billing.internal.Posting.Item;
import org.jspecify.annotations.Nullable;

/**
 * One member's figures for one interval. Energy is positive for export, and money when it is owed to the member.
 *
 * @param awardedKwh its award, whether or not the basis bills that
 * @param meteredKwh absent if its readings are missing
 * @param shared the energy that is billed as shared
 * @param bought the money for its shared import, and {@code sold} for its shared export, before charges
 * @param charges one amount for each of {@link BillingRule#bookedCharges}
 * @param undelivered takes back a gain on awarded energy that the meter does not show
 * @param restKwh metered less shared energy, if that has a price
 * @param utility the money for the rest, if the member has a retailer; else that is {@code deviation}
 * @param alone the same readings with the retailer alone; absent without readings or a retailer. It includes the VAT on a
 *     registered seller's sales, which is no gain
 */
public record MemberBill(
        String prosumer,
        BigDecimal awardedKwh,
        @Nullable BigDecimal meteredKwh,
        Metering shared,
        BigDecimal bought,
        BigDecimal sold,
        List<BigDecimal> charges,
        BigDecimal payback,
        BigDecimal undelivered,
        BigDecimal restKwh,
        boolean hasRetailer,
        BigDecimal utility,
        BigDecimal deviation,
        @Nullable BigDecimal alone) {

    public BigDecimal sharing() {
        return bought.add(sold);
    }

    /** What the community pays or bills: all but the retailer's part. */
    public BigDecimal invoiced() {
        BigDecimal invoiced = sharing().add(payback).add(undelivered).add(deviation);
        for (BigDecimal charge : charges) {
            invoiced = invoiced.add(charge);
        }
        return invoiced;
    }

    public BigDecimal total() {
        return invoiced().add(utility);
    }

    /** Absent where {@code alone} is. */
    public @Nullable BigDecimal saving() {
        return alone == null ? null : total().subtract(alone);
    }

    /** The energy by which payback is shared out. Only {@code awarded} counts what the meter does not show. */
    BigDecimal paybackKwh(Basis basis) {
        if (basis == Basis.AWARDED || basis == Basis.ALLOCATED) {
            return shared.importKwh().add(shared.exportKwh());
        }
        return meteredKwh == null
                ? Decimals.ZERO
                : delivered(shared.netKwh(), meteredKwh).abs();
    }

    /** The part of a shared net export that the meter shows. */
    static BigDecimal delivered(BigDecimal sharedKwh, BigDecimal meteredKwh) {
        return sharedKwh.max(meteredKwh.min(Decimals.ZERO)).min(meteredKwh.max(Decimals.ZERO));
    }

    MemberBill plusPayback(BigDecimal amount) {
        return with(bought, sold, payback.add(amount));
    }

    MemberBill plusSharing(BigDecimal amount) {
        return shared.exportKwh().signum() > 0
                ? with(bought, sold.add(amount), payback)
                : with(bought.add(amount), sold, payback);
    }

    private MemberBill with(BigDecimal newBought, BigDecimal newSold, BigDecimal newPayback) {
        return new MemberBill(
                prosumer,
                awardedKwh,
                meteredKwh,
                shared,
                newBought,
                newSold,
                charges,
                newPayback,
                undelivered,
                restKwh,
                hasRetailer,
                utility,
                deviation,
                alone);
    }

    /** Its side of the ledger: sharing always, and each other item unless that is nothing. */
    List<Posting> postings(String community, List<Charge> named) {
        List<Posting> postings = new ArrayList<>();
        Item rest = hasRetailer ? Item.UTILITY : Item.DEVIATION;
        postings.add(new Posting(Account.MEMBER, Item.PAYBACK, community, prosumer, Decimals.ZERO, payback));
        postings.add(new Posting(Account.MEMBER, Item.UNDELIVERED, community, prosumer, Decimals.ZERO, undelivered));
        postings.add(new Posting(Account.MEMBER, rest, community, prosumer, restKwh, utility.add(deviation)));
        for (int k = 0; k < charges.size(); k++) {
            Charge charge = named.get(k);
            postings.add(new Posting(
                    Account.MEMBER,
                    Item.CHARGE,
                    community,
                    prosumer,
                    Decimals.ZERO,
                    charges.get(k),
                    charge.name(),
                    charge.recipient()));
        }
        postings.removeIf(one -> one.amount().signum() == 0 && one.energyKwh().signum() == 0);
        postings.add(0, new Posting(Account.MEMBER, Item.SHARING, community, prosumer, shared.netKwh(), sharing()));
        return postings;
    }
}
