package org.commonwatt.mechanism;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.market.Tariff;

/** Runs each community's real {@link LocalMarket}, and answers its quotes for {@link TestProsumer}s. */
final class TestCommunities implements Communities {
    private final RandomMarket drawn;
    private final Settings settings;
    private final Map<String, LocalMarket> markets = new HashMap<>();
    private final Map<String, double[]> lastSharesKw = new HashMap<>();

    TestCommunities(RandomMarket drawn, Settings settings) {
        this.drawn = drawn;
        this.settings = settings;
    }

    @Override
    public List<Reply> round(int number, List<Call> calls) {
        return calls.stream().map(this::answer).toList();
    }

    @Override
    public Optional<List<Shares>> shares(int number, List<Reply> replies) {
        return Optional.of(replies.stream()
                .map(Reply::community)
                .map(id -> new Shares(
                        id,
                        drawn.members().get(id).stream().map(TestProsumer::id).toList(),
                        lastSharesKw.get(id)))
                .toList());
    }

    private Reply answer(Call call) {
        LocalMarket market = markets.computeIfAbsent(
                call.community(), id -> LocalMarket.of(settings, drawn.market().utility()));
        Optional<Quote> quote = Optional.of(market.open(call));
        while (quote.isPresent()) {
            Bids bids = bids(drawn.members().get(call.community()), quote.get(), call.elasticity());
            lastSharesKw.put(call.community(), bids.sharesKw());
            quote = market.accept(bids);
        }
        return market.reply();
    }

    private Bids bids(List<TestProsumer> members, Quote quote, double elasticity) {
        Tariff utility = drawn.market().utility();
        Averaging averaging = quote.averaging();
        double[] totalsKw = new double[quote.prices().length];
        double[] sharesKw = new double[members.size()];
        for (int j = 0; j < sharesKw.length; j++) {
            TestProsumer member = members.get(j);
            for (int k = 0; k < totalsKw.length; k++) {
                double price = quote.prices()[k];
                double bidKw = averaging == null
                        ? member.shareKw(price, elasticity, utility)
                        : Averaging.bidKw(
                                price,
                                elasticity,
                                averaging.rho(),
                                averaging.previousKw(j),
                                (p, a) -> member.shareKw(p, a, utility));
                totalsKw[k] += bidKw;
                if (k == quote.rung()) {
                    sharesKw[j] = bidKw;
                }
            }
        }
        return new Bids(totalsKw, sharesKw, List.of());
    }
}
