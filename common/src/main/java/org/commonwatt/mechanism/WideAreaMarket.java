package org.commonwatt.mechanism;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.jspecify.annotations.Nullable;

/** The WAM's loop: post prices, hear from every community, and stop when the residuals are within the tolerance. */
public final class WideAreaMarket {
    private final List<Community> communities;
    private final Settings settings;
    private final Grid grid;
    private final Pricing pricing;
    private final Map<String, Double> expectedPrices;
    private final Map<String, List<Exclusion>> exclusions = new LinkedHashMap<>();
    private final BitSet leftOut = new BitSet();
    private final double[] sharingPrices;
    private final double[] exportsKw;
    private Prices prices;
    private int rounds;
    private int exchanges;

    private WideAreaMarket(Market market, Settings settings, @Nullable Start start) {
        BadInputException.throwIfAny(settings.faults("settings"));
        this.communities = market.communities();
        this.settings = settings;
        grid = new Grid(market);
        pricing = Pricing.of(settings, communities, grid);
        boolean warm = start != null && fits(start.prices(), grid);
        prices = start != null && warm
                ? start.prices()
                : new Prices(Ladder.middlePrice(market.utility()), new double[grid.size()]);
        expectedPrices = start != null && warm ? start.sharingPrices() : Map.of();
        sharingPrices = new double[communities.size()];
        exportsKw = new double[communities.size()];
    }

    /**
     * Clears one market.
     *
     * @param start saves exchanges where the market has changed little; the quantities do not depend on it
     * @param log takes each round before the next begins
     */
    public static Outcome clear(
            Market market, Settings settings, @Nullable Start start, Communities communities, Consumer<Round> log) {
        WideAreaMarket wam = new WideAreaMarket(market, settings, start);
        try {
            return wam.run(communities, log);
        } catch (NoClearingException e) {
            return wam.outcome(e.status(), e.getMessage(), List.of(), new double[0], List.of());
        }
    }

    private Outcome run(Communities localMarkets, Consumer<Round> log) {
        while (true) {
            Round round = playRound(localMarkets);
            log.accept(round);
            if (!communities.isEmpty() && leftOut.cardinality() == communities.size()) {
                throw new NoClearingException(Status.FAILED, "no community had a node that answered");
            }
            if (round.residuals().totalKw() <= settings.toleranceKw()) {
                List<Reply> present = round.replies().stream()
                        .filter(reply -> !reply.leavesOutCommunity())
                        .toList();
                Optional<List<Shares>> shares = localMarkets.shares(rounds, present);
                if (shares.isPresent()) {
                    return cleared(shares.get());
                }
            }
            if (rounds >= settings.maxRounds()) {
                throw NoClearingException.notConverged(
                        "after %d rounds the residuals are %.3g kW, and the tolerance is %.3g kW%s",
                        rounds, round.residuals().totalKw(), settings.toleranceKw(), pricing.complaint());
            }
            prices = pricing.next(round, exportsKw);
        }
    }

    private Round playRound(Communities localMarkets) {
        double[] basePrices = grid.basePrices(prices);
        int[] asked = IntStream.range(0, communities.size())
                .filter(i -> !leftOut.get(i))
                .toArray();
        List<Call> calls =
                Arrays.stream(asked).mapToObj(i -> call(i, basePrices[i])).toList();
        List<Reply> replies = localMarkets.round(++rounds, calls);
        leftOut.stream().forEach(i -> sharingPrices[i] = basePrices[i]);
        for (int k = 0; k < asked.length; k++) {
            learn(asked[k], replies.get(k));
        }
        double[] posted = calls.stream().mapToDouble(Call::basePrice).toArray();
        Round round = new Round(
                rounds,
                prices,
                posted,
                replies,
                grid.residuals(prices, sharingPrices, exportsKw).plusUnsettled(replies));
        exchanges += round.exchanges();
        return round;
    }

    private Call call(int i, double basePrice) {
        Community community = communities.get(i);
        return new Call(
                community.id(),
                community.elasticity(),
                basePrice,
                pricing.known(i, basePrice),
                rounds == 0 ? expectedPrices.get(community.id()) : null,
                List.copyOf(exclusions.getOrDefault(community.id(), List.of())),
                pricing.toleranceKw());
    }

    private void learn(int i, Reply reply) {
        sharingPrices[i] = reply.sharingPrice();
        exportsKw[i] = reply.exportKw();
        leftOut.set(i, reply.leavesOutCommunity());
        if (!reply.exclusions().isEmpty()) {
            exclusions
                    .computeIfAbsent(reply.community(), id -> new ArrayList<>())
                    .addAll(reply.exclusions());
        }
        pricing.learn(i, reply);
    }

    private Outcome cleared(List<Shares> sharesOfPresent) {
        double[] basePrices = grid.basePrices(prices);
        Iterator<Shares> present = sharesOfPresent.iterator();
        List<Position> positions = new ArrayList<>();
        List<Shares> shares = new ArrayList<>();
        for (int i = 0; i < communities.size(); i++) {
            String id = communities.get(i).id();
            positions.add(new Position(id, basePrices[i], sharingPrices[i], exportsKw[i]));
            shares.add(leftOut.get(i) ? new Shares(id, List.of(), new double[0]) : present.next());
        }
        return outcome(Status.CLEARED, null, positions, grid.flowsKw(exportsKw), shares);
    }

    private Outcome outcome(
            Status status, @Nullable String reason, List<Position> positions, double[] flowsKw, List<Shares> shares) {
        List<Exclusion> all = exclusions.values().stream().flatMap(List::stream).toList();
        return new Outcome(status, reason, rounds, exchanges, prices, positions, flowsKw, shares, all);
    }

    /** Earlier prices are no start if they price a limit that is gone. */
    private static boolean fits(Prices prices, Grid grid) {
        double[] congestion = prices.congestionPrices();
        return congestion.length == grid.size()
                && IntStream.range(0, grid.size())
                        .allMatch(k -> congestion[k] == 0
                                || Double.isFinite(congestion[k] < 0 ? grid.upperKw(k) : grid.lowerKw(k)));
    }
}
