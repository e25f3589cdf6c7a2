package org.commonwatt.bidding;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.commonwatt.market.Member;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Averaging;
import org.commonwatt.mechanism.Bids;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Shares;
import org.jspecify.annotations.Nullable;

/** A community's members in one clearing: whose agent is in, who trades by standing bid, and who is out. */
final class Participants {
    private final String community;
    private final List<Member> members;
    private final @Nullable Tariff utility;
    private final Map<String, Integer> indexById = new HashMap<>();
    private final BitSet bidding = new BitSet();

    /** Sorted by member, so that the order in which bids arrive leaves no trace. */
    private final TreeMap<Integer, Exclusion> exclusions = new TreeMap<>();

    Participants(String community, List<Member> members, @Nullable Tariff utility) {
        this.utility = utility;
        this.community = community;
        this.members = members;
        for (int j = 0; j < members.size(); j++) {
            indexById.put(members.get(j).id(), j);
        }
        bidding.set(0, members.size());
    }

    int size() {
        return members.size();
    }

    /** Negative for a prosumer who is no member in this clearing. */
    int indexOf(String prosumer) {
        return indexById.getOrDefault(prosumer, -1);
    }

    double capKw(int member) {
        Double capKw = members.get(member).maxShareKw();
        return capKw == null ? Double.POSITIVE_INFINITY : capKw;
    }

    @Nullable
    Terms terms(int member) {
        return members.get(member).terms();
    }

    /** The largest of any member's prices, which sets how many digits of a bid are rounding. */
    double tariffSize() {
        return members.stream()
                .map(Member::terms)
                .mapToDouble(terms -> BidValidator.size(terms == null ? utility : terms.tariff()))
                .max()
                .orElse(0);
    }

    /** A copy of the set of members whose agents are not excluded. */
    BitSet bidding() {
        return (BitSet) bidding.clone();
    }

    @Nullable
    Exclusion exclusion(int member) {
        return exclusions.get(member);
    }

    void exclude(int member, Exclusion.Reason reason, String detail) {
        Member out = members.get(member);
        exclusions.put(member, new Exclusion(community, out.id(), reason, detail, out.standingBid() != null));
        bidding.clear(member);
    }

    /** Takes over exclusions that the WAM knows, and tells whether any was new here. */
    boolean adopt(List<Exclusion> known) {
        boolean news = false;
        for (Exclusion exclusion : known) {
            int member = exclusion.prosumer() == null ? -1 : indexOf(exclusion.prosumer());
            if (member >= 0) {
                news |= exclusions.put(member, exclusion) == null;
                bidding.clear(member);
            }
        }
        return news;
    }

    void excludeOffline(Predicate<String> connected) {
        for (int j = bidding.nextSetBit(0); j >= 0; j = bidding.nextSetBit(j + 1)) {
            if (members.get(j).standingBid() != null
                    && !connected.test(members.get(j).id())) {
                exclude(j, Exclusion.Reason.OFFLINE, "its agent was not connected at the first quote");
            }
        }
    }

    Bids sum(Exchange exchange, double elasticity) {
        double[] prices = exchange.quote.prices();
        double[] totalsKw = new double[prices.length];
        double[] sharesKw = new double[size()];
        for (int k = 0; k < prices.length; k++) {
            for (int j = 0; j < sharesKw.length; j++) {
                double sharedKw = bidding.get(j)
                        ? exchange.countedKw(k, j)
                        : standingKw(j, prices[k], elasticity, exchange.quote.averaging());
                // Validation lets a rounded bid exceed its cap slightly. An award never does.
                sharedKw = Math.max(-capKw(j), Math.min(capKw(j), sharedKw)) + 0.0;
                totalsKw[k] += sharedKw;
                if (k == exchange.quote.rung()) {
                    sharesKw[j] = sharedKw;
                }
            }
        }
        return new Bids(totalsKw, sharesKw, List.copyOf(exclusions.values()));
    }

    Shares shares(Bids bids, Exchange exchange) {
        int rung = exchange.quote.rung();
        List<String> bounded = bidding.stream()
                .filter(j -> exchange.countedKw(rung, j) != exchange.bidsKw[rung][j])
                .mapToObj(j -> members.get(j).id())
                .toList();
        int[] trading = IntStream.range(0, size())
                .filter(j -> bidding.get(j) || standingBid(j) != null)
                .toArray();
        return new Shares(
                community,
                Arrays.stream(trading).mapToObj(j -> members.get(j).id()).toList(),
                Arrays.stream(trading).mapToDouble(j -> bids.sharesKw()[j]).toArray(),
                bounded.isEmpty() ? null : bounded);
    }

    private double standingKw(int member, double price, double elasticity, @Nullable Averaging averaging) {
        SupplyCurve curve = standingBid(member);
        if (curve == null) {
            return 0;
        }
        return averaging == null
                ? responseKw(member, curve, price, elasticity)
                : Averaging.bidKw(
                        price,
                        elasticity,
                        averaging.rho(),
                        averaging.previousKw(member),
                        (s, a) -> responseKw(member, curve, s, a));
    }

    /** A curve may be older than the tariff. The member's prices bound its marginal cost, as they do a live agent's. */
    private double responseKw(int member, SupplyCurve curve, double price, double elasticity) {
        Terms terms = terms(member);
        double sharedKw = terms == null
                ? curve.shareKw(price, elasticity)
                : terms.shareKw(price, elasticity, net -> curve.shareKw(net, elasticity));
        if (terms == null && utility != null) {
            sharedKw = Math.max(sharedKw, (price - utility.buyPrice()) / elasticity);
            sharedKw = Math.min(sharedKw, (price - utility.sellPrice()) / elasticity);
        }
        return Math.max(-capKw(member), Math.min(capKw(member), sharedKw));
    }

    private @Nullable SupplyCurve standingBid(int member) {
        Exclusion exclusion = exclusions.get(member);
        return exclusion != null && exclusion.standingBid()
                ? members.get(member).standingBid()
                : null;
    }
}
