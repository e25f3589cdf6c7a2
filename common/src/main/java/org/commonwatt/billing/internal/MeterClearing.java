package org.commonwatt.billing.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.market.Community;
import org.commonwatt.market.Constraint;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Bids;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Grid;
import org.commonwatt.mechanism.LocalMarket;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.WideAreaMarket;
import org.jspecify.annotations.Nullable;

/**
 * The second clearing: the same market, on the meters' quantities.
 *
 * <p>Under {@code balanced}, limits hold for awards and second trades together. So the WAM's loop is shown each
 * community's whole export {@code W + X}, of which the awards {@code W} are fixed, at the price {@code s − a·W}. Its
 * pricing rule then reads {@code s = base − a·X}, as in a market with no awards.
 */
public final class MeterClearing {
    /** A millionth of a kWh an hour, or a live clearing's default where a market's scale does not allow that. */
    private static final double[] TOLERANCES_KW = {1e-6, Settings.DEFAULT_TOLERANCE_KW};

    private final List<Community> communities;
    private final List<MeterBids> bids = new ArrayList<>();
    private final double[] awardedKw;
    private final Market market;
    private final Grid grid;

    /**
     * The prices at which a second clearing ended. Every quantity follows from these and its input.
     *
     * @param sharingPrices one for each community
     */
    public record Solution(double toleranceKw, int rounds, Prices prices, double[] sharingPrices) {}

    /** Throws {@link NoBillException} if a member has readings and no prices. */
    public MeterClearing(BillingInput input) {
        communities = input.market().communities();
        Tariff deviationPrices = input.deviationPrices();
        for (int i = 0; i < communities.size(); i++) {
            bids.add(new MeterBids(input, i, deviationPrices));
        }
        awardedKw = balancedAwardsKw(input);
        market = admitting(input.market(), band(input, deviationPrices), awardedKw);
        grid = new Grid(market);
    }

    /** It never starts from earlier prices, so that the order in which intervals are settled changes no bit. */
    public Solution solve() {
        String reason = null;
        for (double toleranceKw : TOLERANCES_KW) {
            Outcome outcome =
                    WideAreaMarket.clear(market, Settings.fast(toleranceKw), null, new LocalMarkets(), round -> {});
            if (outcome.status() == Status.CLEARED) {
                double[] sharingPrices = new double[communities.size()];
                for (int i = 0; i < sharingPrices.length; i++) {
                    sharingPrices[i] = outcome.communities().get(i).sharingPrice() + shift(i);
                }
                return new Solution(toleranceKw, outcome.rounds(), outcome.prices(), sharingPrices);
            }
            reason = outcome.reason();
        }
        throw new NoBillException("its readings do not clear: " + reason);
    }

    /** What each member shares at these prices, beyond its award. */
    public Trade trade(Solution solution) {
        double[] basePrices = grid.basePrices(solution.prices());
        double[] exportsKw = new double[communities.size()];
        List<Position> positions = new ArrayList<>();
        List<double[]> sharedKw = new ArrayList<>();
        for (int i = 0; i < exportsKw.length; i++) {
            double price = solution.sharingPrices()[i];
            exportsKw[i] = bids.get(i).totalKw(price);
            positions.add(new Position(communities.get(i).id(), basePrices[i], price, exportsKw[i]));
            sharedKw.add(bids.get(i).sharedKw(price));
        }
        return new Trade(solution.toleranceKw(), solution.prices(), positions, grid.flowsKw(exportsKw), sharedKw);
    }

    /** How far these prices are from clearing the readings, however they were found. */
    public double residualKw(Solution solution) {
        double[] shownPrices = new double[communities.size()];
        double[] exportsKw = new double[communities.size()];
        for (int i = 0; i < exportsKw.length; i++) {
            shownPrices[i] = solution.sharingPrices()[i] - shift(i);
            exportsKw[i] = awardedKw[i] + bids.get(i).totalKw(solution.sharingPrices()[i]);
        }
        return grid.residuals(solution.prices(), shownPrices, exportsKw).totalKw();
    }

    /** How much of {@link #residualKw} the last bits of these sharing prices can explain; never above a watt. */
    public double roundingKw(Solution solution) {
        double roundingKw = 0;
        for (int i = 0; i < communities.size(); i++) {
            double ulp = Math.ulp(Math.abs(solution.sharingPrices()[i]) + Math.abs(shift(i)));
            roundingKw +=
                    4 * ulp * (bids.get(i).size() + 1) / communities.get(i).elasticity();
        }
        return Math.min(roundingKw, Settings.DEFAULT_TOLERANCE_KW);
    }

    private double shift(int community) {
        return communities.get(community).elasticity() * awardedKw[community];
    }

    /** Each community's awards, less an even share of the imbalance that the live clearing's tolerance left. */
    private static double[] balancedAwardsKw(BillingInput input) {
        double[] awardedKw = new double[input.market().communities().size()];
        Trade live = input.live();
        if (live != null && input.rule().basis() == Basis.BALANCED) {
            double meanKw = live.communities().stream()
                    .mapToDouble(Position::netExportKw)
                    .average()
                    .orElse(0);
            for (int i = 0; i < awardedKw.length; i++) {
                awardedKw[i] = live.communities().get(i).netExportKw() - meanKw;
            }
        }
        return awardedKw;
    }

    /** The market with each limit widened to the awards' flow, if that is over it, so that no trade is a solution. */
    private static Market admitting(Market market, @Nullable Tariff band, double[] awardedKw) {
        double[] flowsKw = new Grid(market).flowsKw(awardedKw);
        List<Line> lines = new ArrayList<>();
        for (Line line : market.lines()) {
            Double limitKw = line.limitKw() == null ? null : Math.max(line.limitKw(), Math.abs(flowsKw[lines.size()]));
            lines.add(new Line(line.fromBus(), line.toBus(), limitKw, line.reactance()));
        }
        List<Constraint> constraints = new ArrayList<>();
        for (Constraint one : market.constraints()) {
            double flowKw = flowsKw[lines.size() + constraints.size()];
            constraints.add(new Constraint(one.id(), one.factors(), Math.max(one.limitKw(), flowKw)));
        }
        return new Market(band, market.rootBus(), lines, market.communities(), constraints);
    }

    /** From the lowest sell price to the highest buy price: where the first ladder looks. */
    private static @Nullable Tariff band(BillingInput input, @Nullable Tariff deviationPrices) {
        double buyPrice = Double.NEGATIVE_INFINITY;
        double sellPrice = Double.POSITIVE_INFINITY;
        for (List<BilledMember> members : input.members()) {
            for (BilledMember member : members) {
                Tariff prices = input.pricesOf(member, deviationPrices);
                if (prices != null) {
                    buyPrice = Math.max(buyPrice, prices.buyPrice());
                    sellPrice = Math.min(sellPrice, prices.sellPrice());
                }
            }
        }
        Tariff band = new Tariff(buyPrice, sellPrice);
        return band.faults("").isEmpty() ? band : null;
    }

    /** Each community's own loop, with the meters in place of agents. */
    private final class LocalMarkets implements Communities {
        private final Map<String, LocalMarket> markets = new HashMap<>();

        @Override
        public List<Reply> round(int number, List<Call> calls) {
            List<Reply> replies = new ArrayList<>();
            for (Call call : calls) {
                int i = replies.size();
                LocalMarket local = markets.computeIfAbsent(
                        call.community(), id -> LocalMarket.of(Settings.defaults(), market.utility()));
                double[] prices = local.open(call).prices();
                double[] totalsKw = new double[prices.length];
                for (int k = 0; k < prices.length; k++) {
                    totalsKw[k] = awardedKw[i] + bids.get(i).totalKw(prices[k] + shift(i));
                }
                local.accept(new Bids(totalsKw, new double[0], List.of()));
                replies.add(local.reply());
            }
            return replies;
        }

        /** {@link #trade} works out the members' shares from the prices. */
        @Override
        public Optional<List<Shares>> shares(int number, List<Reply> replies) {
            return Optional.of(replies.stream()
                    .map(reply -> new Shares(reply.community(), List.of(), new double[0]))
                    .toList());
        }
    }
}
