package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.wam.settlement.Posting.Account;
import org.commonwatt.wam.settlement.Posting.Item;
import org.jspecify.annotations.Nullable;

/** The postings for one clearing's awards. Each is worked out on its own, and what they leave over is booked openly. */
final class MarketEntry {
    private final Interval interval;
    private final List<Posting> postings = new ArrayList<>();

    private MarketEntry(Interval interval) {
        this.interval = interval;
    }

    /** Every member gets a posting, of zero if it was left out, so that its meter readings have one to complete. */
    static List<Posting> of(
            Interval interval,
            List<Entries.Membership> members,
            List<CommunityAwards> awards,
            Entries.Result result,
            PaybackRule rule) {
        MarketEntry entry = new MarketEntry(interval);
        List<Posting> everyone = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            everyone.addAll(entry.community(
                    members.get(i), awards.get(i), result.communities().get(i), rule));
        }
        entry.wideArea(result, everyone, rule);
        entry.postings.add(Posting.ofMarket(
                Account.ROUNDING, Item.ROUNDING, Posting.total(entry.postings).negate()));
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
                            Exact.kwh(kw, interval),
                            Exact.money(kw, awards.sharingPrice(), interval));
                })
                .toList();
        List<Posting> operator = List.of(
                new Posting(
                        Account.COMMUNITY,
                        Item.SHARING,
                        id,
                        null,
                        Exact.sum(paid.stream().map(Posting::energyKwh)).negate(),
                        Posting.total(paid).negate()),
                new Posting(
                        Account.COMMUNITY,
                        Item.WIDE_AREA,
                        id,
                        null,
                        Exact.kwh(position.netExportKw(), interval),
                        Exact.money(position.netExportKw(), position.basePrice(), interval)));
        postings.addAll(paid);
        postings.addAll(operator);
        if (rule.margin() == PaybackRule.Use.MEMBERS) {
            payBack(Account.COMMUNITY, id, Posting.total(operator), paid);
        }
        return paid;
    }

    private void wideArea(Entries.Result result, List<Posting> everyone, PaybackRule rule) {
        Prices prices = requireNonNull(result.prices());
        BigDecimal rent = Exact.sum(IntStream.range(0, result.flowsKw().length)
                .mapToObj(k -> Exact.money(-result.flowsKw()[k], prices.congestionPrices()[k], interval)));
        postings.add(Posting.ofMarket(Account.CONGESTION_RENT, Item.WIDE_AREA, rent));
        if (rule.rent() == PaybackRule.Use.MEMBERS) {
            payBack(Account.CONGESTION_RENT, null, rent, everyone);
        }
        double imbalanceKw = 0;
        for (Position position : result.communities()) {
            imbalanceKw += position.netExportKw();
        }
        postings.add(new Posting(
                Account.ROUNDING,
                Item.IMBALANCE,
                null,
                null,
                Exact.kwh(-imbalanceKw, interval),
                Exact.money(-imbalanceKw, prices.balancePrice(), interval)));
    }

    /** Shares out all of a gain, by the energy shared in either direction. A loss stays where it is. */
    private void payBack(Account from, @Nullable String community, BigDecimal gain, List<Posting> trades) {
        BigDecimal totalKwh =
                Exact.sum(trades.stream().map(trade -> trade.energyKwh().abs()));
        if (gain.signum() <= 0 || totalKwh.signum() == 0) {
            return;
        }
        postings.add(new Posting(from, Item.PAYBACK, community, null, Exact.ZERO, gain.negate()));
        for (Posting trade : trades) {
            BigDecimal share =
                    gain.multiply(trade.energyKwh().abs()).divide(totalKwh, Exact.PLACES, RoundingMode.HALF_EVEN);
            if (share.signum() != 0) {
                postings.add(new Posting(
                        Account.MEMBER, Item.PAYBACK, trade.community(), trade.prosumer(), Exact.ZERO, share));
            }
        }
    }
}
