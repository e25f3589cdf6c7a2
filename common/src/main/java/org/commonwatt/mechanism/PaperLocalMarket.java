package org.commonwatt.mechanism;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Algorithm 1: quote a price, take averaged bids, set the price by the pricing rule, and repeat until it rests. */
final class PaperLocalMarket implements LocalMarket {
    private static final double SLOW_DECAY = 0.7;

    private final PaperSettings settings;
    private double[] sharesKw = new double[0];
    private double exportKw;
    private @Nullable Call call;
    private @Nullable Reply reply;
    private double price;
    private double lastStep;
    private double rho;
    private int exchanges;

    PaperLocalMarket(PaperSettings settings) {
        this.settings = settings;
    }

    /** Each round starts from the last round's bids, and from the first ρ. */
    @Override
    public Quote open(Call call) {
        this.call = call;
        price = call.basePrice() - call.elasticity() * exportKw;
        lastStep = 0;
        rho = settings.rho();
        exchanges = 0;
        return quote();
    }

    @Override
    public Optional<Quote> accept(Bids bids) {
        Call call = requireNonNull(this.call);
        exchanges++;
        double unsettledKw = unsettledKw(bids.sharesKw());
        sharesKw = bids.sharesKw().clone();
        exportKw = bids.totalsKw()[0];
        double step = call.basePrice() - call.elasticity() * exportKw - price;
        double errorKw = unsettledKw + Math.abs(step) / call.elasticity();
        boolean settled = !settings.settleBids() || call.toleranceKw() == null || errorKw <= call.toleranceKw();
        boolean diverged = !(Math.abs(price + step) <= RisingFunction.BOUND);
        if ((Math.abs(step) <= settings.lamTolerance() && settled)
                || diverged
                || exchanges >= settings.maxExchanges()) {
            // The price that was quoted, not the next: an award is a bid at the final price.
            reply = new Reply(
                    call.community(),
                    price,
                    exportKw,
                    exchanges,
                    Samples.NONE,
                    false,
                    call.newAmong(bids.exclusions()),
                    unsettledKw);
            return Optional.empty();
        }
        if (swings(step)) {
            rho /= 2;
        }
        price += step;
        lastStep = step;
        return Optional.of(quote());
    }

    @Override
    public Reply reply() {
        return requireNonNull(reply);
    }

    private Quote quote() {
        return new Quote(new double[] {price}, 0, new Averaging(rho, sharesKw));
    }

    /** A bid moves by ρ of the way to a response that is itself at least half the way to rest. */
    private double unsettledKw(double[] nextKw) {
        double largestKw = 0;
        for (int j = 0; j < nextKw.length; j++) {
            largestKw = Math.max(largestKw, Math.abs(nextKw[j] - (sharesKw.length == 0 ? 0 : sharesKw[j])));
        }
        return 2 * largestKw / rho;
    }

    private boolean swings(double step) {
        if (step * lastStep >= 0) {
            return false;
        }
        Double swing = settings.swing();
        if (swing != null) {
            return Math.min(Math.abs(step), Math.abs(lastStep)) > swing;
        }
        // The last bits of a price turn at random. Halving for those would freeze the bids before they have settled.
        return Math.abs(step) > SLOW_DECAY * Math.abs(lastStep)
                && Math.abs(step)
                        > 1000
                                * Math.ulp(Math.abs(price)
                                        + Math.abs(requireNonNull(call).basePrice()));
    }
}
