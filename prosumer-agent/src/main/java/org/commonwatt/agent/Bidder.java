package org.commonwatt.agent;

import java.util.List;
import org.commonwatt.wire.AgentMessages;

/** The prosumers behind one {@link Agent}. Calls come one at a time, on shared threads, so they should be quick. */
public interface Bidder {
    /** The prosumers' ids. Called before every poll. */
    List<String> prosumers();

    /**
     * The kW that one of them shares at each price of the quote. The agent applies the registered cap. If this throws,
     * that prosumer alone is left out of the clearing.
     */
    double[] bid(String prosumer, AgentMessages.QuoteNotice quote);

    /**
     * Whether its bids follow a quote's {@code terms}, where it has those. If not, the node quotes one tariff at a time
     * as {@code utility}, and cuts what looks like a resale of the retailer's energy.
     */
    default boolean readsTerms() {
        return false;
    }

    /** Receives each outcome exactly once, oldest first. */
    void take(CheckedOutcome outcome);
}
