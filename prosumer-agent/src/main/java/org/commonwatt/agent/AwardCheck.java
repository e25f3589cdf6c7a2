package org.commonwatt.agent;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.commonwatt.audit.Award;
import org.commonwatt.audit.Receipt;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Fault;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.AwardNotice;
import org.commonwatt.wire.AgentMessages.ProvenAward;
import org.jspecify.annotations.Nullable;

/** Remembers an agent's latest bids, and checks each outcome against them and against the WAM's signature. */
final class AwardCheck {
    /** An award is a bid for the last quote. A few more are kept for quotes that a failing node never finished. */
    private static final int MAX_QUOTES = 4;

    private static final int MAX_CLEARINGS = 4;

    private final Predicate<SignedOutcome> signatures;
    private @Nullable String marketKey;
    private @Nullable String latestSigner;
    private final TreeMap<Long, Deque<Answer>> answersByClearing = new TreeMap<>();

    private record Answer(double[] prices, Map<String, double[]> bids) {
        boolean offers(Award award) {
            double[] sharedKw = bids.get(award.prosumer());
            return sharedKw != null
                    && IntStream.range(0, prices.length)
                            .anyMatch(k -> prices[k] == award.sharingPrice() && sharedKw[k] == award.sharedKw());
        }
    }

    AwardCheck(Predicate<SignedOutcome> signatures, @Nullable String marketKey) {
        this.signatures = signatures;
        this.marketKey = marketKey;
    }

    void remember(AgentMessages.QuoteNotice quote, Map<String, double[]> bids) {
        Deque<Answer> answers = answersByClearing.computeIfAbsent(quote.clearing(), clearing -> new ArrayDeque<>());
        answers.addFirst(new Answer(quote.prices(), bids));
        if (answers.size() > MAX_QUOTES) {
            answers.removeLast();
        }
        if (answersByClearing.size() > MAX_CLEARINGS) {
            answersByClearing.pollFirstEntry();
        }
    }

    /**
     * Why the next award would be refused, if that is known. The market would book it all the same.
     *
     * @param announcedKey what the node says will sign it; without that, the latest outcome's key is expected
     */
    Optional<String> reasonNotToBid(@Nullable String announcedKey) {
        return Optional.ofNullable(announcedKey != null ? announcedKey : latestSigner)
                .filter(key -> marketKey != null && !marketKey.equals(key))
                .map(key -> "the market now signs with " + key + ", but this agent trusts " + marketKey
                        + " and would refuse the award. Ask the market's operator whether the key has changed."
                        + " If so, restart with --market-key and the key that the operator gives you");
    }

    CheckedOutcome check(AwardNotice notice, List<String> prosumers) {
        SignedOutcome outcome = notice.outcome();
        Collection<Answer> answers =
                Objects.requireNonNullElse(answersByClearing.remove(outcome.clearing()), List.of());
        boolean genuine = signatures.test(outcome);
        if (genuine) {
            latestSigner = outcome.publicKey();
        }
        if ((marketKey != null && !marketKey.equals(outcome.publicKey())) || !genuine) {
            return new CheckedOutcome(notice, Map.of(), List.of(new Fault("outcome", "is not signed by the market")));
        }
        marketKey = outcome.publicKey();
        Set<String> own = new HashSet<>(prosumers);
        Set<String> bidding = stillBidding(notice, answers);
        Map<String, Receipt> receipts = new LinkedHashMap<>();
        List<Fault> faults = new ArrayList<>();
        Predicate<Receipt> proves = Receipt.prover();
        for (ProvenAward proven : notice.awards()) {
            Award award = proven.award();
            if (!own.contains(award.prosumer())) {
                continue;
            }
            Receipt receipt = notice.receiptFor(proven);
            boolean hasBid = bidding.remove(award.prosumer());
            if (!proves.test(receipt)) {
                faults.add(new Fault(award.prosumer(), "its award is not one that the market signed"));
            } else if (hasBid && answers.stream().noneMatch(answer -> answer.offers(award))) {
                faults.add(new Fault(
                        award.prosumer(), "it did not bid " + award.sharedKw() + " kW at " + award.sharingPrice()));
            } else {
                receipts.put(award.prosumer(), receipt);
            }
        }
        if (outcome.status() == Status.CLEARED) {
            bidding.forEach(prosumer -> faults.add(new Fault(prosumer, "it bid, but has neither award nor exclusion")));
        }
        return new CheckedOutcome(notice, receipts, faults);
    }

    /** Prosumers whose award must match their bids. An excluded one may have an award from its standing bid. */
    private static Set<String> stillBidding(AwardNotice notice, Collection<Answer> answers) {
        Set<String> bidding = new TreeSet<>();
        answers.forEach(answer -> bidding.addAll(answer.bids().keySet()));
        for (Exclusion exclusion : notice.exclusions()) {
            if (exclusion.prosumer() != null) {
                bidding.remove(exclusion.prosumer());
            } else if (notice.awards().isEmpty()) {
                bidding.clear();
            }
        }
        return bidding;
    }
}
