package org.commonwatt.agent.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Averaging;
import org.commonwatt.mechanism.Bids;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.LocalMarket;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Quote;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.jspecify.annotations.Nullable;

/** Every community's local market in this process: the same loops as over HTTP, with a method call for the network. */
public final class InProcessCommunities implements Communities {
    /** Below this, handing work to other threads costs more than it saves. */
    private static final int PARALLEL_PROSUMERS = 2000;

    private final @Nullable Tariff utility;
    private final Settings settings;
    private final Map<String, List<Prosumer>> membersByCommunity;
    private final Map<String, Terms> termsByProsumer;
    private final Map<String, Local> locals = new HashMap<>();
    private final boolean parallel;

    /** A community that the map does not name has no members. */
    public InProcessCommunities(
            @Nullable Tariff utility, Settings settings, Map<String, List<Prosumer>> membersByCommunity) {
        this(utility, settings, membersByCommunity, Map.of());
    }

    /** A prosumer that {@code termsByProsumer} names bids on those terms, in place of {@code utility}. */
    public InProcessCommunities(
            @Nullable Tariff utility,
            Settings settings,
            Map<String, List<Prosumer>> membersByCommunity,
            Map<String, Terms> termsByProsumer) {
        this.termsByProsumer = termsByProsumer;
        this.utility = utility;
        this.settings = settings;
        this.membersByCommunity = membersByCommunity;
        parallel = membersByCommunity.values().stream().mapToInt(List::size).sum() >= PARALLEL_PROSUMERS;
    }

    @Override
    public List<Reply> round(int number, List<Call> calls) {
        Local[] asked = calls.stream().map(call -> local(call.community())).toArray(Local[]::new);
        IntStream each = IntStream.range(0, asked.length);
        return (parallel ? each.parallel() : each)
                .mapToObj(i -> asked[i].round(calls.get(i), null))
                .toList();
    }

    @Override
    public Optional<List<Shares>> shares(int number, List<Reply> replies) {
        return Optional.of(replies.stream()
                .map(reply -> local(reply.community()).shares(reply.community()))
                .toList());
    }

    /** Runs one round in one community, and gives where it stood after each exchange. */
    public List<Position> trace(Call call) {
        List<Position> trace = new ArrayList<>();
        local(call.community()).round(call, trace);
        return trace;
    }

    private Local local(String community) {
        return locals.computeIfAbsent(community, id -> new Local(membersByCommunity.getOrDefault(id, List.of())));
    }

    private final class Local {
        private final List<Prosumer> members;
        private final LocalMarket market = LocalMarket.of(settings, utility);
        private final double[] sharesKw;

        Local(List<Prosumer> members) {
            this.members = members;
            sharesKw = new double[members.size()];
        }

        Reply round(Call call, @Nullable List<Position> trace) {
            Optional<Quote> quote = Optional.of(market.open(call));
            while (quote.isPresent()) {
                int rung = quote.get().rung();
                Bids bids = bids(quote.get(), call.elasticity());
                if (trace != null) {
                    trace.add(new Position(
                            call.community(), call.basePrice(), quote.get().prices()[rung], bids.totalsKw()[rung]));
                }
                quote = market.accept(bids);
            }
            return market.reply();
        }

        private Bids bids(Quote quote, double elasticity) {
            double[] totalsKw = new double[quote.prices().length];
            Averaging averaging = quote.averaging();
            double[] bidKw = new double[totalsKw.length];
            for (int j = 0; j < sharesKw.length; j++) {
                Prosumer member = members.get(j);
                Terms terms = termsByProsumer.isEmpty() ? null : termsByProsumer.get(member.id());
                if (averaging == null && terms == null) {
                    member.bid(quote.prices(), elasticity, utility, bidKw);
                } else if (averaging == null) {
                    Arrays.setAll(bidKw, k -> shareKw(member, terms, quote.prices()[k], elasticity));
                } else {
                    bidKw[0] = Averaging.bidKw(
                            quote.prices()[0],
                            elasticity,
                            averaging.rho(),
                            averaging.previousKw(j),
                            (price, a) -> shareKw(member, terms, price, a));
                }
                for (int k = 0; k < totalsKw.length; k++) {
                    totalsKw[k] += bidKw[k];
                }
                sharesKw[j] = bidKw[quote.rung()];
            }
            return new Bids(totalsKw, sharesKw, List.of());
        }

        private double shareKw(Prosumer member, @Nullable Terms terms, double price, double elasticity) {
            return terms == null
                    ? member.shareKw(price, elasticity, utility)
                    : member.shareKwOn(terms, price, elasticity);
        }

        Shares shares(String community) {
            return new Shares(community, members.stream().map(Prosumer::id).toList(), sharesKw);
        }
    }
}
