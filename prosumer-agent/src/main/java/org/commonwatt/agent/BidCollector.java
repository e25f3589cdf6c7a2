package org.commonwatt.agent;

import static java.util.Objects.requireNonNull;

import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.commonwatt.mechanism.Averaging;
import org.commonwatt.wire.AgentMessages;

/** Asks a {@link Bidder} for its bids on one quote. */
final class BidCollector {
    private static final System.Logger LOG = System.getLogger(Agent.class.getName());

    private BidCollector() {}

    static Map<String, double[]> to(AgentMessages.QuoteNotice quote, Bidder bidder) {
        Map<String, double[]> bids = new LinkedHashMap<>();
        for (String prosumer : quote.prosumers()) {
            AgentMessages.AveragingNotice averaging = quote.averaging();
            double[] sharedKw = new double[quote.prices().length];
            try {
                if (averaging == null) {
                    sharedKw = capped(prosumer, quote, bidder);
                } else {
                    sharedKw[0] = Averaging.bidKw(
                            quote.prices()[0],
                            quote.elasticity(),
                            averaging.rho(),
                            requireNonNull(averaging.previousKw().get(prosumer)),
                            (price, elasticity) -> capped(prosumer, quote.at(price, elasticity), bidder)[0]);
                }
            } catch (RuntimeException e) {
                LOG.log(
                        Level.WARNING,
                        prosumer + " cannot bid in clearing " + quote.clearing() + ": "
                                + Objects.requireNonNullElse(e.getMessage(), e));
                // The node leaves this prosumer out at once. Silence would hold its community up until the deadline.
                Arrays.fill(sharedKw, Double.NaN);
            }
            bids.put(prosumer, sharedKw);
        }
        return bids;
    }

    /** Bids for which the node leaves every prosumer out at once. */
    static Map<String, double[]> none(AgentMessages.QuoteNotice quote, String reason) {
        LOG.log(Level.WARNING, "No bid is made in clearing " + quote.clearing() + ": " + reason);
        double[] sharedKw = new double[quote.prices().length];
        Arrays.fill(sharedKw, Double.NaN);
        return quote.prosumers().stream().collect(Collectors.toMap(prosumer -> prosumer, prosumer -> sharedKw));
    }

    private static double[] capped(String prosumer, AgentMessages.QuoteNotice quote, Bidder bidder) {
        double capKw = quote.maxShareKw().getOrDefault(prosumer, Double.POSITIVE_INFINITY);
        double[] wantedKw = bidder.bid(prosumer, quote);
        if (wantedKw.length != quote.prices().length) {
            throw new IllegalStateException(wantedKw.length + " numbers for " + quote.prices().length + " prices");
        }
        double[] sharedKw = new double[wantedKw.length];
        Arrays.setAll(sharedKw, k -> Math.max(-capKw, Math.min(capKw, wantedKw[k])));
        return sharedKw;
    }
}
