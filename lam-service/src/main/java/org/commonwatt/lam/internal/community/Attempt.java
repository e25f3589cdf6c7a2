package org.commonwatt.lam.internal.community;

import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.commonwatt.bidding.Bidding;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Averaging;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Quote;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.NodeMessages.CommunityCall;
import org.commonwatt.wire.NodeMessages.RoundRequest;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives one community's {@link Bidding} its quote ids, deadlines and replies. The session's lock guards it. */
final class Attempt {
    private static final Logger LOG = LoggerFactory.getLogger(Attempt.class);
    private static final Pattern EXCHANGE = Pattern.compile("[1-9]\\d{0,8}");

    private final Bidding bidding;
    private final LockedTimer deadlineTimer;

    /** The random part keeps a bid for another replica's quote, or for one from before a restart, from fitting here. */
    private final String quotePrefix;

    /** Prosumers whose agents have said that they read their terms. */
    private final Set<String> onTerms = new HashSet<>();

    private RoundRequest request;
    private Call call;
    private boolean opened;
    private long roundEndNanos;
    private CompletableFuture<Reply> reply = new CompletableFuture<>();

    /** The last exchange that was given a deadline. */
    private int timedExchange;

    private long quotedNanos;
    private Instant deadline = Instant.EPOCH;

    Attempt(RoundRequest request, CommunityCall first, LockedTimer.Scheduler scheduler) {
        this.request = request;
        this.call = first.call();
        this.deadlineTimer = new LockedTimer(scheduler);
        this.bidding = Bidding.bounded(call.community(), first.members(), request.settings(), request.utility());
        this.quotePrefix = request.clearing() + "-"
                + Long.toHexString(ThreadLocalRandom.current().nextLong()) + "-";
    }

    long clearing() {
        return request.clearing();
    }

    boolean is(long clearing, int attempt) {
        return request.clearing() == clearing && request.attempt() == attempt;
    }

    /** Opens a round, or joins it if this is a repeat. The reply comes by {@code endNanos}. */
    CompletableFuture<Reply> round(RoundRequest next, Call nextCall, long endNanos, Set<String> connected) {
        if (opened && next.round() == request.round()) {
            if (Double.compare(nextCall.basePrice(), call.basePrice()) != 0) {
                throw new RefusedException(
                        409, "changed-round", "Round " + next.round() + " was run at another base price.");
            }
            return reply;
        }
        reply.completeExceptionally(Refusals.staleRound("Round " + next.round() + " has begun."));
        bidding.open(next.round(), nextCall, connected::contains);
        opened = true;
        request = next;
        call = nextCall;
        roundEndNanos = endNanos;
        reply = new CompletableFuture<>();
        return reply;
    }

    void bidsOnTerms(List<String> prosumers) {
        onTerms.addAll(prosumers);
        prosumers.forEach(bidding::bidsOnTerms);
    }

    void take(String quoteId, Map<String, double[]> bids) {
        String number = quoteId.startsWith(quotePrefix) ? quoteId.substring(quotePrefix.length()) : "";
        if (!EXCHANGE.matcher(number).matches()) {
            throw Refusals.staleQuote();
        }
        bidding.elapsed((System.nanoTime() - quotedNanos) / (1e6 * request.bidTimeoutMillis()));
        BidIntake.take(bidding, Integer.parseInt(number), bids);
    }

    /** Call after any change. Answers a round that has ended, or sets a new quote's deadline and returns true. */
    boolean advance() {
        if (reply.isDone()) {
            return false;
        }
        Optional<Reply> ended = bidding.reply();
        if (ended.isPresent()) {
            deadlineTimer.cancel();
            ended.get().exclusions().stream().limit(10).forEach(this::log);
            reply.complete(ended.get());
            return false;
        }
        int exchange = bidding.exchange();
        if (exchange == timedExchange) {
            return false;
        }
        timedExchange = exchange;
        quotedNanos = System.nanoTime();
        long fullWaitNanos = TimeUnit.MILLISECONDS.toNanos(request.bidTimeoutMillis());
        long waitNanos = Math.max(0, Math.min(fullWaitNanos, roundEndNanos - System.nanoTime()));
        // Agents are not to blame if earlier exchanges used up the round's time.
        boolean fair = waitNanos >= Math.min(fullWaitNanos, TimeUnit.MILLISECONDS.toNanos(request.timeoutMillis()) / 2);
        deadline = Instant.now().plusNanos(waitNanos);
        deadlineTimer.set(waitNanos, fair ? () -> bidding.expire(exchange) : () -> giveUp(exchange));
        return true;
    }

    /** The open quote, if it is waiting for any of these prosumers. */
    AgentMessages.@Nullable QuoteNotice quoteFor(List<String> prosumers) {
        List<String> awaited = prosumers.stream().filter(bidding::awaits).toList();
        if (awaited.isEmpty()) {
            return null;
        }
        Terms first = bidding.terms(awaited.get(0));
        if (first != null && !onTerms.containsAll(awaited)) {
            // A quote has room for one utility, so a gateway that reads nothing else is asked one tariff at a time.
            awaited = awaited.stream()
                    .filter(id -> first.equals(bidding.terms(id)))
                    .toList();
        }
        Map<String, Terms> terms = new LinkedHashMap<>();
        Map<String, Double> capsKw = new LinkedHashMap<>();
        for (String prosumer : awaited) {
            Terms own = bidding.terms(prosumer);
            if (own != null) {
                terms.put(prosumer, own);
            }
            double capKw = bidding.capKw(prosumer);
            if (Double.isFinite(capKw)) {
                capsKw.put(prosumer, capKw);
            }
        }
        Quote quote = bidding.quote().orElseThrow();
        Averaging averaging = quote.averaging();
        return new AgentMessages.QuoteNotice(
                quotePrefix + bidding.exchange(),
                request.clearing(),
                request.interval(),
                deadline,
                call.elasticity(),
                first == null ? request.utility() : first.asUtility(),
                quote.prices(),
                awaited,
                capsKw,
                averaging == null
                        ? null
                        : new AgentMessages.AveragingNotice(
                                averaging.rho(),
                                awaited.stream()
                                        .collect(Collectors.toMap(
                                                id -> id, id -> averaging.previousKw(bidding.indexOf(id))))),
                terms.isEmpty() ? null : terms);
    }

    Optional<Shares> shares(int round) {
        return bidding.shares(round);
    }

    /** A round that is still running is answered with {@code refusal}. */
    void end(RefusedException refusal) {
        deadlineTimer.cancel();
        bidding.end();
        reply.completeExceptionally(refusal);
    }

    private void giveUp(int exchange) {
        if (exchange == bidding.exchange() && !reply.isDone()) {
            bidding.abandon();
            Reply absent = Reply.absent(call, "its node ran out of time in round " + request.round());
            absent.exclusions().forEach(this::log);
            reply.complete(absent);
        }
    }

    private void log(Exclusion out) {
        LOG.info(
                "Community {}: {} is left out ({}): {}",
                out.community(),
                out.prosumer() == null ? "everyone" : out.prosumer(),
                out.reason(),
                out.detail());
    }
}
