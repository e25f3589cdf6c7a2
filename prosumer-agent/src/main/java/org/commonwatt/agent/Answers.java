package org.commonwatt.agent;

import java.lang.System.Logger.Level;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.commonwatt.wire.AgentMessages;

/** Asks a {@link Bidder} for its bids on one quote. */
final class Answers {
    private static final System.Logger LOG = System.getLogger(Agent.class.getName());

    private Answers() {}

    static Map<String, double[]> to(AgentMessages.QuoteNotice quote, Bidder bidder) {
        Map<String, double[]> bids = new LinkedHashMap<>();
        for (String prosumer : quote.prosumers()) {
            double capKw = quote.maxShareKw().getOrDefault(prosumer, Double.POSITIVE_INFINITY);
            double[] sharedKw = new double[quote.prices().length];
            try {
                double[] wantedKw = bidder.bid(prosumer, quote);
                if (wantedKw.length != sharedKw.length) {
                    throw new IllegalStateException(wantedKw.length + " numbers for " + sharedKw.length + " prices");
                }
                Arrays.setAll(sharedKw, k -> Math.max(-capKw, Math.min(capKw, wantedKw[k])));
            } catch (RuntimeException e) {
                LOG.log(Level.WARNING, prosumer + " cannot bid in clearing " + quote.clearing() + ": " + e);
                // The node leaves this prosumer out at once. Silence would hold its community up until the deadline.
                Arrays.fill(sharedKw, Double.NaN);
            }
            bids.put(prosumer, sharedKw);
        }
        return bids;
    }
}
