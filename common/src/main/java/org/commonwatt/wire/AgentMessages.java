package org.commonwatt.wire;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.commonwatt.audit.Award;
import org.commonwatt.audit.Receipt;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Exclusion;
import org.jspecify.annotations.Nullable;

/** What an agent and a LAM node say to each other. The agent always dials. */
public final class AgentMessages {
    /** {@code POST} a {@link Poll}. The answer, a {@link Message}, is held until there is something to say. */
    public static final String BIDS = "/api/v1/bids";

    /** {@code GET}, with {@code ?after=CLEARING}, an {@link AwardPage} for the key's prosumers. */
    public static final String AWARDS = "/api/v1/awards";

    /** {@code GET} the key's {@link Identity}. */
    public static final String SELF = "/api/v1/self";

    /** {@code PUT}, {@code GET} or {@code DELETE} the {@link StandingBids} of the key's prosumers. */
    public static final String STANDING_BIDS = "/api/v1/standing-bids";

    private AgentMessages() {}

    /** Whom a key acts for. */
    public record Identity(String community, List<String> prosumers) {}

    /** Curves that trade for prosumers whose agents are away. */
    public record StandingBids(List<StandingBid> bids) {}

    /**
     * A prosumer's marginal cost of sharing, for each interval that lies wholly between two times.
     *
     * @param prices marginal costs per kWh, which never fall; the points are joined by straight lines
     * @param sharedKw the kW shared at each of those costs, positive for export, which never fall
     */
    public record StandingBid(String prosumer, Instant start, Instant end, double[] prices, double[] sharedKw) {}

    /**
     * An agent's bids, if it has a quote to answer, and its request for the next message.
     *
     * @param prosumers whom this connection carries; if absent, those in {@code bids}, or else all that the key allows
     * @param quote the id of the quote that {@code bids} answer
     * @param bids by prosumer, the kW that it shares at each price of the quote
     * @param seenClearing the last clearing whose outcome the agent has; it is not sent again
     * @param onTerms true if the bids follow the quote's {@code terms}; give it only if the quote has those
     */
    public record Poll(
            @Nullable List<String> prosumers,
            @Nullable String quote,
            @Nullable Map<String, double[]> bids,
            @Nullable Long seenClearing,
            @Nullable Boolean onTerms) {
        public Poll(
                @Nullable List<String> prosumers,
                @Nullable String quote,
                @Nullable Map<String, double[]> bids,
                @Nullable Long seenClearing) {
            this(prosumers, quote, bids, seenClearing, null);
        }
    }

    /** Which of its parts a {@link Message} carries. */
    public enum Type {
        QUOTE,
        AWARD,
        /** Nothing happened while the request was held; ask again. */
        IDLE,
        /** Another replica runs the community; ask the first of {@code nodes}. */
        MOVED;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * A node's answer to a poll.
     *
     * @param nodes the community's replicas, the active one first, to try when this one fails
     * @param marketKey with a quote, the public key that will sign its outcome; older nodes do not give it
     */
    public record Message(
            Type type,
            Instant serverTime,
            List<String> nodes,
            @Nullable QuoteNotice quote,
            @Nullable AwardNotice award,
            @Nullable String marketKey) {
        public Message(
                Type type,
                Instant serverTime,
                List<String> nodes,
                @Nullable QuoteNotice quote,
                @Nullable AwardNotice award) {
            this(type, serverTime, nodes, quote, award, null);
        }
    }

    /**
     * A quote as an agent sees it.
     *
     * @param deadline on the same clock as the message's {@code serverTime}
     * @param elasticity how far the sharing price, per kWh, falls for each kW that the community exports
     * @param utility absent if the market has none; beside {@code terms}, the nearest that one tariff comes to them
     * @param prices sharing prices per kWh, rising; a bid has one quantity for each
     * @param prosumers those of the connection's prosumers from whom a bid is wanted
     * @param maxShareKw the registered caps of those among them who have one
     * @param averaging only under the {@code paper} algorithm
     * @param terms by prosumer, its own prices; only where tariffs differ or shared energy carries charges
     */
    public record QuoteNotice(
            String id,
            long clearing,
            Interval interval,
            Instant deadline,
            double elasticity,
            @Nullable Tariff utility,
            double[] prices,
            List<String> prosumers,
            Map<String, Double> maxShareKw,
            @Nullable AveragingNotice averaging,
            @Nullable Map<String, Terms> terms) {
        public QuoteNotice(
                String id,
                long clearing,
                Interval interval,
                Instant deadline,
                double elasticity,
                @Nullable Tariff utility,
                double[] prices,
                List<String> prosumers,
                Map<String, Double> maxShareKw,
                @Nullable AveragingNotice averaging) {
            this(id, clearing, interval, deadline, elasticity, utility, prices, prosumers, maxShareKw, averaging, null);
        }

        /** Absent if this prosumer bids against {@code utility}. */
        public @Nullable Terms termsOf(String prosumer) {
            return terms == null ? null : terms.get(prosumer);
        }

        /** The prices of this prosumer's retailer, if it has one. */
        public @Nullable Tariff tariffOf(String prosumer) {
            Terms own = termsOf(prosumer);
            return own == null ? utility : own.tariff();
        }

        /** The same quote, as a plain one at one other price and elasticity. */
        public QuoteNotice at(double price, double otherElasticity) {
            return new QuoteNotice(
                    id,
                    clearing,
                    interval,
                    deadline,
                    otherElasticity,
                    utility,
                    new double[] {price},
                    prosumers,
                    maxShareKw,
                    null,
                    terms);
        }
    }

    /**
     * Asks for the paper's averaged best response. At a price {@code s} and an elasticity {@code a}, bid
     * {@code previous + rho · (response(s + a·previous, 2a) − previous)}.
     *
     * @param previousKw each prosumer's last bid, so that an agent need remember nothing
     */
    public record AveragingNotice(double rho, Map<String, Double> previousKw) {}

    /**
     * A committed outcome, for some prosumers of one community.
     *
     * @param utility the tariff that these prosumers have in common, or else the market's
     * @param awards empty unless the market cleared; a prosumer without one shares nothing
     * @param communityProof with an award's own proof before it, leads from the award to the signed root
     * @param terms by prosumer, its own prices; only where tariffs differ or shared energy carries charges
     */
    public record AwardNotice(
            SignedOutcome outcome,
            @Nullable Tariff utility,
            List<ProvenAward> awards,
            List<String> communityProof,
            List<Exclusion> exclusions,
            @Nullable Map<String, Terms> terms) {
        public AwardNotice(
                SignedOutcome outcome,
                @Nullable Tariff utility,
                List<ProvenAward> awards,
                List<String> communityProof,
                List<Exclusion> exclusions) {
            this(outcome, utility, awards, communityProof, exclusions, null);
        }

        /** Absent if this prosumer bid against {@code utility}, or its tariff had no price. */
        public @Nullable Terms termsOf(String prosumer) {
            return terms == null ? null : terms.get(prosumer);
        }

        /** The prices of this prosumer's retailer, if it has one. */
        public @Nullable Tariff tariffOf(String prosumer) {
            Terms own = termsOf(prosumer);
            return own == null ? utility : own.tariff();
        }

        /** All that some of this notice's prosumers may see of it, with {@code ownAwards} as their awards. */
        public AwardNotice partFor(Collection<String> prosumers, List<ProvenAward> ownAwards) {
            List<Exclusion> ownExclusions = exclusions.stream()
                    .filter(exclusion -> exclusion.prosumer() == null || prosumers.contains(exclusion.prosumer()))
                    .map(Exclusion::onWire)
                    .toList();
            if (terms == null) {
                return new AwardNotice(outcome, utility, ownAwards, communityProof, ownExclusions);
            }
            Map<String, Terms> ownTerms = new HashMap<>();
            for (String prosumer : prosumers) {
                Terms own = terms.get(prosumer);
                if (own != null) {
                    ownTerms.put(prosumer, own);
                }
            }
            List<Terms> distinct = ownTerms.values().stream().distinct().toList();

            Tariff common = distinct.size() == 1 && ownTerms.size() == prosumers.size()
                    ? distinct.get(0).tariff()
                    : utility;
            return new AwardNotice(outcome, common, ownAwards, communityProof, ownExclusions, ownTerms);
        }

        public Receipt receiptFor(ProvenAward proven) {
            List<String> proof = new ArrayList<>(proven.proof());
            proof.addAll(communityProof);
            return new Receipt(outcome, proven.award(), proof);
        }
    }

    /** An award with the hashes that lead from it to its community's root. */
    public record ProvenAward(Award award, List<String> proof) {}

    /**
     * Outcomes, oldest first.
     *
     * @param next the {@code after} of the next page; absent on the last
     */
    public record AwardPage(
            List<AwardNotice> items, @Nullable Long next) {}
}
