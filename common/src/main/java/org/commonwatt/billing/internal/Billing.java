package org.commonwatt.billing.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Posting.Account;
import org.commonwatt.billing.internal.Posting.Item;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Position;
import org.jspecify.annotations.Nullable;

/** Bills one interval. Each account's amount is worked out on its own, and they must balance to within rounding. */
public final class Billing {
    private final BillingInput input;
    private final BillingRule rule;
    private final Interval interval;
    private final List<Charge> charges;
    private final MemberBilling memberBilling;
    private final List<Trade> trades = new ArrayList<>();
    private final List<List<MemberBill>> members = new ArrayList<>();
    private final List<Posting> others = new ArrayList<>();
    private int paybackShares;

    private Billing(BillingInput input, @Nullable Trade second) {
        this.input = input;
        rule = input.rule();
        charges = rule.bookedCharges();
        interval = input.interval();
        memberBilling = new MemberBilling(input, second);
        if (input.live() != null && rule.basis().billsAwards()) {
            trades.add(input.live());
        }
        if (second != null && rule.basis() != Basis.ALLOCATED) {
            trades.add(second);
        }
    }

    /** The bill, after a second clearing if the basis has one. Throws {@link NoBillException} if there is none. */
    public static Bill of(BillingInput input) {
        if (!input.needsMeterClearing()) {
            return of(input, null);
        }
        MeterClearing clearing = new MeterClearing(input);
        return of(input, clearing.trade(clearing.solve()));
    }

    /**
     * The bill, with a second clearing that was run before.
     *
     * @param second absent if the basis needs none, or under {@code balanced} for the awards alone
     */
    public static Bill of(BillingInput input, @Nullable Trade second) {
        return new Billing(input, second).bill();
    }

    private Bill bill() {
        for (int i = 0; i < input.members().size(); i++) {
            community(i);
        }
        if (!trades.isEmpty()) {
            wideArea();
        }
        counterpart(Account.UTILITY, Item.UTILITY, true);
        counterpart(Account.DEVIATION, Item.DEVIATION, false);
        BigDecimal remainder =
                sum(all(), MemberBill::total).add(Posting.total(others)).negate();
        checkRounding(remainder);
        others.add(new Posting(Account.ROUNDING, Item.ROUNDING, null, null, Decimals.ZERO, remainder));
        List<Bill.CommunityBill> communities = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            communities.add(new Bill.CommunityBill(id(i), members.get(i)));
        }
        BigDecimal unallocatedKwh =
                rule.basis() == Basis.ALLOCATED ? sum(all(), one -> one.shared().netKwh()) : Decimals.ZERO;
        return new Bill(charges, communities, others, unallocatedKwh);
    }

    private void community(int i) {
        List<MemberBill> own = new ArrayList<>();
        for (int j = 0; j < input.members().get(i).size(); j++) {
            own.add(memberBilling.of(i, j));
        }
        members.add(own);
        BigDecimal netKwh = sum(own.stream(), one -> one.shared().netKwh());
        BigDecimal paid = sum(own.stream(), MemberBill::sharing);
        others.add(new Posting(Account.COMMUNITY, Item.SHARING, id(i), null, netKwh.negate(), paid.negate()));
        Posting wideArea = rule.basis() == Basis.ALLOCATED ? allocatedExport(i, netKwh) : clearedExport(i);
        others.add(wideArea);
        if (rule.payback().margin() == PaybackRule.Use.MEMBERS) {
            payBack(Account.COMMUNITY, id(i), wideArea.amount().subtract(paid), List.of(own));
        }
        BigDecimal undelivered = sum(own.stream(), MemberBill::undelivered);
        if (undelivered.signum() != 0) {
            others.add(
                    new Posting(Account.COMMUNITY, Item.UNDELIVERED, id(i), null, Decimals.ZERO, undelivered.negate()));
        }
        for (int k = 0; k < charges.size(); k++) {
            charge(i, k, own);
        }
    }

    private void charge(int community, int k, List<MemberBill> own) {
        Charge charge = charges.get(k);
        BigDecimal owed = sum(own.stream(), one -> one.charges().get(k)).negate();
        if (owed.signum() != 0) {
            others.add(new Posting(
                    Account.RECIPIENT,
                    Item.CHARGE,
                    id(community),
                    null,
                    Decimals.ZERO,
                    owed,
                    charge.name(),
                    charge.recipient()));
        }
    }

    private Posting clearedExport(int community) {
        BigDecimal kwh = Decimals.ZERO;
        BigDecimal amount = Decimals.ZERO;
        for (Trade trade : trades) {
            Position position = trade.communities().get(community);
            kwh = kwh.add(Decimals.kwh(position.netExportKw(), interval));
            amount = amount.add(Decimals.money(position.netExportKw(), position.basePrice(), interval));
        }
        return new Posting(Account.COMMUNITY, Item.WIDE_AREA, id(community), null, kwh, amount);
    }

    /** No clearing has balanced these, so a community's net export stands against an account that shows it. */
    private Posting allocatedExport(int community, BigDecimal netKwh) {
        Tariff prices = memberBilling.allocatedPrices(community);
        BigDecimal amount = Decimals.money(netKwh, (prices.buyPrice() + prices.sellPrice()) / 2);
        if (netKwh.signum() != 0) {
            others.add(new Posting(
                    Account.UNALLOCATED, Item.IMBALANCE, id(community), null, netKwh.negate(), amount.negate()));
        }
        return new Posting(Account.COMMUNITY, Item.WIDE_AREA, id(community), null, netKwh, amount);
    }

    private void wideArea() {
        BigDecimal rent = Decimals.ZERO;
        BigDecimal missedKwh = Decimals.ZERO;
        BigDecimal missed = Decimals.ZERO;
        for (Trade trade : trades) {
            for (int k = 0; k < trade.flowsKw().length; k++) {
                rent = rent.add(
                        Decimals.money(-trade.flowsKw()[k], trade.prices().congestionPrices()[k], interval));
            }
            double imbalanceKw = 0;
            for (Position position : trade.communities()) {
                imbalanceKw += position.netExportKw();
            }
            if (Math.abs(imbalanceKw) > trade.toleranceKw() + RoundingBound.imbalanceKw(trade.communities())) {
                throw new NoBillException(String.format(
                        Locale.ROOT,
                        "the communities' net exports sum to %.6g kW, but the clearing's tolerance is %.6g kW",
                        imbalanceKw,
                        trade.toleranceKw()));
            }
            missedKwh = missedKwh.add(Decimals.kwh(-imbalanceKw, interval));
            missed = missed.add(Decimals.money(-imbalanceKw, trade.prices().balancePrice(), interval));
        }
        others.add(new Posting(Account.CONGESTION_RENT, Item.WIDE_AREA, null, null, Decimals.ZERO, rent));
        if (rule.payback().rent() == PaybackRule.Use.MEMBERS) {
            payBack(Account.CONGESTION_RENT, null, rent, members);
        }
        others.add(new Posting(Account.ROUNDING, Item.IMBALANCE, null, null, missedKwh, missed));
    }

    private void checkRounding(BigDecimal remainder) {
        double bound = RoundingBound.money(input.market(), trades, interval.hours(), paybackShares);
        if (remainder.abs().doubleValue() > bound) {
            throw new NoBillException(String.format(
                    Locale.ROOT,
                    "its postings leave %s over, but rounding explains at most %.7f, so its base prices, congestion prices and flows disagree",
                    remainder.toPlainString(),
                    bound));
        }
    }

    /** Shares out all of a gain, by the energy shared in either direction. A loss stays where it is. */
    private void payBack(Account from, @Nullable String community, BigDecimal gain, List<List<MemberBill>> among) {
        BigDecimal totalKwh = sum(among.stream().flatMap(List::stream), one -> one.paybackKwh(rule.basis()));
        if (gain.signum() <= 0 || totalKwh.signum() == 0) {
            return;
        }
        others.add(new Posting(from, Item.PAYBACK, community, null, Decimals.ZERO, gain.negate()));
        paybackShares += among.stream().mapToInt(List::size).sum();
        among.forEach(own -> own.replaceAll(one -> one.plusPayback(gain.multiply(one.paybackKwh(rule.basis()))
                .divide(totalKwh, Decimals.PLACES, RoundingMode.HALF_EVEN))));
    }

    /** The other side of what members did not share: that of those with a retailer, or of those without. */
    private void counterpart(Account account, Item item, boolean retailer) {
        List<MemberBill> own =
                all().filter(one -> one.hasRetailer() == retailer).toList();
        BigDecimal kwh = sum(own.stream(), MemberBill::restKwh);
        BigDecimal amount = sum(own.stream(), retailer ? MemberBill::utility : MemberBill::deviation);
        if (kwh.signum() != 0 || amount.signum() != 0) {
            others.add(new Posting(account, item, null, null, kwh.negate(), amount.negate()));
        }
    }

    private Stream<MemberBill> all() {
        return members.stream().flatMap(List::stream);
    }

    private String id(int community) {
        return input.market().communities().get(community).id();
    }

    private static BigDecimal sum(Stream<MemberBill> bills, Function<MemberBill, BigDecimal> figure) {
        return Decimals.sum(bills.map(figure));
    }
}
