package org.commonwatt.mechanism;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * The {@code fast} LAM: it interpolates the sharing price for the round's base price, and quotes a ladder around it.
 * One exchange makes a round, since a second would only refine a base price that the WAM is about to move.
 */
final class FastLocalMarket implements LocalMarket {
    private final Ladder ladder;
    private boolean sawEarlierBids;
    private @Nullable Call call;
    private @Nullable Quote quote;
    private @Nullable Reply reply;

    FastLocalMarket(@Nullable Tariff utility) {
        this.ladder = new Ladder(utility);
    }

    @Override
    public Quote open(Call call) {
        this.call = call;
        Samples known = call.known();
        if (known.prices().length == 0) {
            quote = call.expectedPrice() == null ? ladder.opening() : ladder.around(call.expectedPrice(), Samples.NONE);
        } else {
            double price = new SampledCurve(call.elasticity(), known).sharingPriceAt(call.basePrice());
            // A node that takes over cannot check new bids against the old ones, so it samples the whole curve anew.
            quote = ladder.around(price, sawEarlierBids ? known : Samples.NONE);
        }
        return quote;
    }

    @Override
    public Optional<Quote> accept(Bids bids) {
        Call call = requireNonNull(this.call);
        Quote quote = requireNonNull(this.quote);
        List<Exclusion> newExclusions = call.newAmong(bids.exclusions());
        double exportKw = bids.totalsKw()[quote.rung()];
        reply = new Reply(
                call.community(),
                quote.prices()[quote.rung()],
                exportKw,
                1,
                new Samples(quote.prices(), bids.totalsKw()),
                !sawEarlierBids || !newExclusions.isEmpty(),
                newExclusions);
        sawEarlierBids = true;
        return Optional.empty();
    }

    @Override
    public Reply reply() {
        return requireNonNull(reply);
    }
}
