package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.wam.settlement.Posting.Account;
import org.commonwatt.wam.settlement.Posting.Item;
import org.jspecify.annotations.Nullable;

/**
 * The postings for one clearing's awards. Each is worked out on its own. What they leave over is booked as rounding, but
 * only within the {@link RoundingBound}.
 */
final class MarketEntry {
    private final Interval interval;
    private final List<Posting> postings = new ArrayList<>();
    private int roundedAmounts;

    private MarketEntry(Interval interval) {
        this.interval = interval;
    }

    /**
     * Every member gets a posting, of zero if it was left out, so that its meter readings have one to complete.
     *
     * @throws UnbalancedEntryException if more is left over than the clearing's tolerance and rounding can explain
     */
    static List<Posting> of(
            Interval interval,
            Entries.Input input,
            List<CommunityAwards> awards,
            Entries.Result result,
            PaybackRule rule) {
        MarketEntry entry = new MarketEntry(interval);
        List<Entries.Membership> members = input.members();
        List<Posting> everyone = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            everyone.addAll(entry.community(
                    members.get(i), awards.get(i), result.communities().get(i), rule));
        }
        entry.rent(result, everyone, rule);
        entry.imbalance(result, input.settings().toleranceKw());
        entry.remainder(input.market(), result);
        return entry.postings;
    }

    private List<Posting> community(
            Entries.Membership members, CommunityAwards awards, Position position, PaybackRule rule) {
        String id = members.community();
        Map<String, Double> sharedKw = new HashMap<>();
        for (int j = 0; j < awards.prosumers().size(); j++) {
            sharedKw.put(awards.prosumers().get(j), awards.sharedKw()[j]);
        }
        List<Posting> paid = members.prosumers().stream()
                .map(prosumer -> {
                    double kw = sharedKw.getOrDefault(prosumer, 0.0);
                    return new Posting(
                            Account.MEMBER,
                            Item.SHARING,
                            id,
                            prosumer,
                            Decimals.kwh(kw, interval),
                            Decimals.money(kw, awards.sharingPrice(), interval));
                })
                .toList();
        List<Posting> operator = List.of(
                new Posting(
                        Account.COMMUNITY,
                        Item.SHARING,
                        id,
                        null,
                        Decimals.sum(paid.stream().map(Posting::energyKwh)).negate(),
                        Posting.total(paid).negate()),
                new Posting(
                        Account.COMMUNITY,
                        Item.WIDE_AREA,
                        id,
                        null,
                        Decimals.kwh(position.netExportKw(), interval),
                        Decimals.money(position.netExportKw(), position.basePrice(), interval)));
        postings.addAll(paid);
        postings.addAll(operator);
        // Only the wide-area amount counts: the operator takes the exact opposite of its members' rounded amounts.
        roundedAmounts++;
        if (rule.margin() == PaybackRule.Use.MEMBERS) {
            payBack(Account.COMMUNITY, id, Posting.total(operator), paid);
        }
        return paid;
    }

    private void rent(Entries.Result result, List<Posting> everyone, PaybackRule rule) {
        Prices prices = requireNonNull(result.prices());
        BigDecimal rent = Decimals.sum(IntStream.range(0, result.flowsKw().length)
                .mapToObj(k -> Decimals.money(-result.flowsKw()[k], prices.congestionPrices()[k], interval)));
        postings.add(Posting.ofMarket(Account.CONGESTION_RENT, Item.WIDE_AREA, rent));
        roundedAmounts += result.flowsKw().length;
        if (rule.rent() == PaybackRule.Use.MEMBERS) {
            payBack(Account.CONGESTION_RENT, null, rent, everyone);
        }
    }

    private void imbalance(Entries.Result result, double toleranceKw) {
        double imbalanceKw = 0;
        for (Position position : result.communities()) {
            imbalanceKw += position.netExportKw();
        }
        if (Math.abs(imbalanceKw) > toleranceKw + RoundingBound.imbalanceKw(result.communities())) {
            throw new UnbalancedEntryException(String.format(
                    Locale.ROOT,
                    "the communities' net exports sum to %.6g kW, but the clearing's tolerance is %.6g kW",
                    imbalanceKw,
                    toleranceKw));
        }
        roundedAmounts++;
        postings.add(new Posting(
                Account.ROUNDING,
                Item.IMBALANCE,
                null,
                null,
                Decimals.kwh(-imbalanceKw, interval),
                Decimals.money(-imbalanceKw, requireNonNull(result.prices()).balancePrice(), interval)));
    }

    private void remainder(Market market, Entries.Result result) {
        BigDecimal remainder = Posting.total(postings).negate();
        double bound = RoundingBound.money(
                market, requireNonNull(result.prices()), result.communities(), interval.hours(), roundedAmounts);
        if (remainder.abs().doubleValue() > bound) {
            throw new UnbalancedEntryException(String.format(
                    Locale.ROOT,
                    "its postings leave %s over, but rounding explains at most %.7f, so its base prices, congestion prices and flows disagree",
                    remainder.toPlainString(),
                    bound));
        }
        postings.add(Posting.ofMarket(Account.ROUNDING, Item.ROUNDING, remainder));
    }

    /** Shares out all of a gain, by the energy shared in either direction. A loss stays where it is. */
    private void payBack(Account from, @Nullable String community, BigDecimal gain, List<Posting> trades) {
        BigDecimal totalKwh =
                Decimals.sum(trades.stream().map(trade -> trade.energyKwh().abs()));
        if (gain.signum() <= 0 || totalKwh.signum() == 0) {
            return;
        }
        postings.add(new Posting(from, Item.PAYBACK, community, null, Decimals.ZERO, gain.negate()));
        roundedAmounts += trades.size();
        for (Posting trade : trades) {
            BigDecimal share =
                    gain.multiply(trade.energyKwh().abs()).divide(totalKwh, Decimals.PLACES, RoundingMode.HALF_EVEN);
            if (share.signum() != 0) {
                postings.add(new Posting(
                        Account.MEMBER, Item.PAYBACK, trade.community(), trade.prosumer(), Decimals.ZERO, share));
            }
        }
    }
}
