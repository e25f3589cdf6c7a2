package org.commonwatt.billing.internal;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.jspecify.annotations.Nullable;

/** Works out each member's figures for one interval, all but payback. */
final class MemberBilling {
    private final BillingInput input;
    private final Basis basis;
    private final @Nullable Trade second;
    private final @Nullable Tariff deviationPrices;

    /** Shared energy, and the money for each direction of it. */
    private record Sharing(Metering energy, BigDecimal bought, BigDecimal sold) {
        static Sharing ofNet(BigDecimal netKwh, BigDecimal amount) {
            boolean sold = netKwh.signum() > 0 || (netKwh.signum() == 0 && amount.signum() > 0);
            return new Sharing(Metering.ofNet(netKwh), sold ? Decimals.ZERO : amount, sold ? amount : Decimals.ZERO);
        }
    }

    MemberBilling(BillingInput input, @Nullable Trade second) {
        this.input = input;
        this.second = second;
        basis = input.rule().basis();
        deviationPrices = input.deviationPrices();
    }

    /** The bill of member {@code j} of community {@code i}. */
    MemberBill of(int i, int j) {
        BilledMember member = input.members().get(i).get(j);
        BigDecimal awardedKwh = input.awardedKwh(i, j);
        Sharing sharing = basis == Basis.ALLOCATED ? allocated(i, member) : cleared(i, j, awardedKwh);
        Metering metered = member.metered();
        Tariff retail = member.tariff();
        Tariff prices = input.pricesOf(member, deviationPrices);
        BigDecimal restKwh = Decimals.ZERO;
        BigDecimal rest = Decimals.ZERO;
        BigDecimal undelivered = Decimals.ZERO;
        if (metered != null && prices != null) {
            Metering unshared = metered.minus(sharing.energy());
            restKwh = unshared.netKwh();
            rest = atTariff(unshared, prices);
            undelivered = undelivered(i, sharing.energy().netKwh(), metered.netKwh(), prices);
        }
        List<BigDecimal> charges = charges(sharing.energy());
        BigDecimal alone = metered == null || retail == null ? null : atTariff(metered, retail);
        Vat vat = input.rule().vat();
        if (vat != null) {

            charges.add(vatOnPurchases(vat, sharing.bought(), charges));
            if (!vat.sellers().isEmpty()) {
                BigDecimal onSales = vat.sellers().contains(member.id()) ? vat.on(sharing.sold()) : Decimals.ZERO;
                charges.add(onSales);
                alone = alone == null ? null : alone.add(onSales);
            }
        }
        MemberBill bill = new MemberBill(
                member.id(),
                awardedKwh,
                metered == null ? null : metered.netKwh(),
                sharing.energy(),
                sharing.bought(),
                sharing.sold(),
                charges,
                Decimals.ZERO,
                undelivered,
                restKwh,
                retail != null,
                retail == null ? Decimals.ZERO : rest,
                retail == null ? rest : Decimals.ZERO,
                alone);
        return basis == Basis.METERED ? withoutRoundingLoss(bill) : bill;
    }

    /** What allocated energy costs and earns in a community: the fixed prices, or its sharing price on the meters. */
    Tariff allocatedPrices(int community) {
        Tariff fixed = input.rule().fixedPrices();
        if (fixed != null) {
            return fixed;
        }
        double price = requireNonNull(second).communities().get(community).sharingPrice();
        return new Tariff(price, price);
    }

    private Sharing cleared(int i, int j, BigDecimal awardedKwh) {
        BigDecimal netKwh = Decimals.ZERO;
        BigDecimal amount = Decimals.ZERO;
        Trade live = input.live();
        if (live != null && basis.billsAwards()) {
            netKwh = awardedKwh;
            amount = Decimals.money(
                    input.awardedKw(i, j), live.communities().get(i).sharingPrice(), input.interval());
        }
        if (second != null) {
            BigDecimal kwh = Decimals.kwh(second.sharedKw().get(i)[j], input.interval());
            netKwh = netKwh.add(kwh);
            amount = amount.add(Decimals.money(kwh, second.communities().get(i).sharingPrice()));
        }
        return Sharing.ofNet(netKwh, amount);
    }

    private Sharing allocated(int community, BilledMember member) {
        Metering energy = member.allocated();
        Metering metered = member.metered();
        if (energy == null || metered == null) {
            return new Sharing(Metering.NONE, Decimals.ZERO, Decimals.ZERO);
        }
        Metering unshared = metered.minus(energy);
        if (unshared.importKwh().signum() < 0 || unshared.exportKwh().signum() < 0) {
            throw new NoBillException("member '" + member.id() + "' is allocated more than its meter shows");
        }
        Tariff prices = allocatedPrices(community);
        return new Sharing(
                energy,
                Decimals.money(energy.importKwh().negate(), prices.buyPrice()),
                Decimals.money(energy.exportKwh(), prices.sellPrice()));
    }

    /** A network operator allocates each direction on its own. On the other bases the two are netted first. */
    private BigDecimal atTariff(Metering energy, Tariff prices) {
        return basis == Basis.ALLOCATED
                ? Decimals.atTariff(energy.importKwh().negate(), prices)
                        .add(Decimals.atTariff(energy.exportKwh(), prices))
                : Decimals.atTariff(energy.netKwh(), prices);
    }

    private List<BigDecimal> charges(Metering shared) {
        List<BigDecimal> amounts = new ArrayList<>(input.rule().charges().size());
        for (Charge charge : input.rule().charges()) {
            BigDecimal kwh = charge.on() == Charge.Side.BOUGHT ? shared.importKwh() : shared.exportKwh();
            amounts.add(Decimals.money(kwh, -charge.perKwh()));
        }
        return amounts;
    }

    private BigDecimal vatOnPurchases(Vat vat, BigDecimal bought, List<BigDecimal> charges) {
        BigDecimal net = bought;
        for (int k = 0; k < charges.size(); k++) {
            if (vat.charges().contains(input.rule().charges().get(k).name())) {
                net = net.add(charges.get(k));
            }
        }
        return vat.on(net);
    }

    /**
     * Awarded energy that is neither metered nor traded back is made up at the member's own prices. Where the award's
     * price was better than those, the difference is taken back.
     */
    private BigDecimal undelivered(int community, BigDecimal sharedKwh, BigDecimal meteredKwh, Tariff prices) {
        Trade live = input.live();
        if (basis != Basis.BALANCED || live == null) {
            return Decimals.ZERO;
        }
        BigDecimal kwh = sharedKwh.subtract(MemberBill.delivered(sharedKwh, meteredKwh));
        Terms terms = Charge.terms(prices, input.rule().charges());
        double price = live.communities().get(community).sharingPrice();
        BigDecimal gain = Decimals.money(kwh, price)
                .add(Decimals.money(kwh.abs(), kwh.signum() > 0 ? -terms.chargeOnSold() : -terms.chargeOnBought()))
                .add(Decimals.atTariff(kwh.negate(), prices));
        Vat vat = input.rule().vat();
        if (vat != null) {
            Charge.Side side = kwh.signum() > 0 ? Charge.Side.SOLD : Charge.Side.BOUGHT;
            gain = gain.add(Decimals.money(
                    kwh.abs(), -vat.paidPerKwh(side, price, input.rule().charges())));
        }
        return gain.max(Decimals.ZERO).negate();
    }

    /** A member's amounts are rounded one by one, which on a tiny trade can cost it more than the trade gains. */
    private static MemberBill withoutRoundingLoss(MemberBill bill) {
        BigDecimal saving = bill.saving();
        if (saving == null || saving.signum() >= 0) {
            return bill;
        }
        if (saving.negate().compareTo(BigDecimal.valueOf(3L + bill.charges().size(), Decimals.PLACES)) > 0) {
            throw new NoBillException("member '" + bill.prosumer() + "' would lose " + saving.negate()
                    + " by sharing, which rounding cannot explain");
        }
        return bill.plusSharing(saving.negate());
    }
}
