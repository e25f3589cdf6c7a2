package org.commonwatt.mechanism;

import java.util.Optional;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/**
 * The LAM's loop for one community in one clearing. It never waits: its caller carries quotes and bids, in one process
 * or over HTTP. A round is {@link #open}, then {@link #accept} until that gives no further quote, then {@link #reply}.
 * A new instance can take over at any round. Not thread-safe.
 */
public interface LocalMarket {
    static LocalMarket of(Settings settings, @Nullable Tariff utility) {
        return switch (settings.algorithm()) {
            case FAST -> new FastLocalMarket(utility);
            case PAPER -> new PaperLocalMarket(settings.paperOrDefault());
        };
    }

    /** Starts a round, and gives its first quote. */
    Quote open(Call call);

    /** Takes the bids for the last quote, and gives the next quote if the round needs one. */
    Optional<Quote> accept(Bids bids);

    /** The answer to the round that has just ended. */
    Reply reply();
}
