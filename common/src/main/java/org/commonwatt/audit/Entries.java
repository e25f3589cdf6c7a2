package org.commonwatt.audit;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.commonwatt.billing.internal.RetailPrices;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Start;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;

/** The bodies of the audit log's records. */
public final class Entries {
    private Entries() {}

    /** Which body a record has. A clearing's records come in this order, with an input and rounds for each attempt. */
    public enum Type {
        /** A {@link Change}, which belongs to no clearing. */
        CHANGE,
        OPENED,
        INPUT,
        ROUND,
        AWARDS,
        OUTCOME,
        /** A {@link SignedOutcome} over the record before it. */
        SIGNATURE,
        /** An interval that was billed from its meters. It belongs to no clearing. */
        SETTLEMENT;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * Something that an operator did.
     *
     * @param by the id of the key that was used; absent if the WAM did it
     */
    public record Change(@Nullable Long by, String action, Object details) {}

    /**
     * An interval's clearing was called for.
     *
     * @param by the id of the key that asked for it; absent if the schedule did
     * @param rehearsal whether the schedule was a rehearsal, ahead of the clock
     */
    public record Opened(
            Interval interval, Instant deadline, @Nullable Long by, boolean rehearsal) {
        public Opened(Interval interval, Instant deadline, @Nullable Long by) {
            this(interval, deadline, by, false);
        }
    }

    /**
     * All that one attempt at a clearing starts from.
     *
     * @param retail absent where all members have the market's utility and there is no charge
     */
    public record Input(
            int attempt,
            String currency,
            Market market,
            Settings settings,
            @Nullable Start start,
            List<Membership> members,
            @Nullable RetailPrices retail) {
        public Input(
                int attempt,
                String currency,
                Market market,
                Settings settings,
                @Nullable Start start,
                List<Membership> members) {
            this(attempt, currency, market, settings, start, members, null);
        }
    }

    /** A community's members, in the order in which their bids are summed, and the caps of those who have one. */
    public record Membership(String community, List<String> prosumers, Map<String, Double> maxShareKw) {}

    /** Every award of a clearing, by community, in the market's order. */
    public record Awards(List<CommunityAwards> communities) {}

    /**
     * How a clearing ended.
     *
     * @param attempt 0 if none was made
     * @param prices absent unless it cleared
     * @param clearingSeconds from the first quote until the awards were written
     */
    public record Result(
            int attempt,
            Status status,
            @Nullable String reason,
            int rounds,
            int exchanges,
            double clearingSeconds,
            @Nullable Prices prices,
            List<Position> communities,
            double[] flowsKw,
            List<Exclusion> exclusions) {}
}
