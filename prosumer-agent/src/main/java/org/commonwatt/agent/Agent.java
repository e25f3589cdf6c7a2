package org.commonwatt.agent;

import static java.util.Objects.requireNonNull;

import java.lang.System.Logger.Level;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.commonwatt.market.Fault;
import org.commonwatt.wire.AgentMessages.AwardNotice;
import org.commonwatt.wire.AgentMessages.AwardPage;
import org.commonwatt.wire.AgentMessages.Message;
import org.commonwatt.wire.AgentMessages.Poll;
import org.commonwatt.wire.AgentMessages.QuoteNotice;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;

/**
 * One connection to a community's node, for one prosumer or many. It polls, bids and takes outcomes until it is closed,
 * whatever fails on the way. It has no thread of its own; its lock serialises its steps.
 */
public final class Agent implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Agent.class.getName());

    private final AgentRuntime runtime;
    private final Bidder bidder;
    private final NodeLink link;
    private final AwardCheck check;
    private final OutcomeSequencer inbox;
    private final Backoff pollBackoff = new Backoff();
    private final Backoff fetchBackoff = new Backoff();

    /** Prosumers that the key does not cover. They are tried again after each clearing or idle poll. */
    private final Set<String> refused = new HashSet<>();

    /** A quote that waits for missed outcomes, since these may change what the prosumers bid. */
    private @Nullable QuoteNotice postponed;

    private long waitedInClearing = Long.MIN_VALUE;

    /** The bids that no node has acknowledged yet. */
    private @Nullable Bid bid;

    private @Nullable String announcedKey;
    private long polledNanos;
    private boolean fetching;
    private boolean closed;

    private record Bid(String quote, Map<String, double[]> sharedKw, boolean onTerms) {}

    private Agent(AgentRuntime runtime, AgentSettings settings, Bidder bidder) {
        this.runtime = runtime;
        this.bidder = bidder;
        this.link = new NodeLink(runtime.http(), settings);
        this.check = new AwardCheck(runtime::verifies, settings.marketKey());
        this.inbox = new OutcomeSequencer(settings.seenClearing(), this::hand);
    }

    /** Returns at once. The nodes need not be up yet. */
    public static Agent start(AgentRuntime runtime, AgentSettings settings, Bidder bidder) {
        Agent agent = new Agent(runtime, settings, bidder);
        agent.after(0, agent::poll);
        return agent;
    }

    /** Once this returns, nothing more is sent and the bidder is not called again. */
    @Override
    public synchronized void close() {
        closed = true;
    }

    private void poll() {
        polledNanos = System.nanoTime();
        try {
            List<String> prosumers = bidder.prosumers().stream()
                    .filter(prosumer -> !refused.contains(prosumer))
                    .toList();
            Poll poll = bid == null
                    ? new Poll(prosumers, null, null, inbox.seenClearing())
                    : new Poll(
                            prosumers, bid.quote(), bid.sharedKw(), inbox.seenClearing(), bid.onTerms() ? true : null);
            when(link.poll(poll), this::received, this::pollFailed);
        } catch (RuntimeException e) {
            pollFailed(e);
        }
    }

    private void received(Message message) {
        link.answered(message);
        announcedKey = message.marketKey();
        switch (message.type()) {
            case QUOTE -> quoted(requireNonNull(message.quote(), "the quote is missing"), message.serverTime());
            case AWARD -> {
                boolean news = inbox.announced(requireNonNull(message.award(), "the award is missing"));
                fetchMissed();
                pollAfresh(news);
            }
            case IDLE -> pollAfresh(true);
            case MOVED -> {
                pollBackoff.stayQuick();
                after(pollBackoff.nextMillis(), this::poll);
            }
        }
    }

    private void pollAfresh(boolean atOnce) {
        bid = null;
        refused.clear();
        if (atOnce) {
            pollBackoff.reset();
            poll();
        } else {
            after(pollBackoff.nextMillis(), this::poll);
        }
    }

    private void quoted(QuoteNotice quote, Instant serverTime) {
        pollBackoff.reset();
        inbox.quoted(quote.clearing());
        postponed = quote;
        if (inbox.isBehind() && quote.clearing() != waitedInClearing) {
            waitedInClearing = quote.clearing();
            fetchMissed();
            // Bidding without the missed outcomes is better than being excluded.
            after(Duration.between(serverTime, quote.deadline()).toMillis() / 2, () -> answer(quote));
        } else {
            answer(quote);
        }
    }

    private void answer(@Nullable QuoteNotice quote) {
        if (quote != null && quote.equals(postponed)) {
            postponed = null;
            Map<String, double[]> sharedKw = check.reasonNotToBid(announcedKey)
                    .map(reason -> BidCollector.none(quote, reason))
                    .orElseGet(() -> BidCollector.to(quote, bidder));
            bid = new Bid(quote.id(), sharedKw, quote.terms() != null && bidder.readsTerms());
            check.remember(quote, bid.sharedKw());
            poll();
        }
    }

    private void pollFailed(Throwable failure) {
        postponed = null;
        if (System.nanoTime() - polledNanos > TimeUnit.SECONDS.toNanos(1)) {
            // The poll was held, so this is a new failure and not one more in a series.
            pollBackoff.reset();
        }
        if (failure instanceof RefusedException refusal
                && Set.of(400, 409, 422).contains(refusal.status())
                && bid != null) {
            LOG.log(
                    Level.WARNING,
                    "A bid was refused (" + refusal.reason() + "): " + refusal.getMessage() + " " + refusal.faults());
            bid = null;
        } else if (failure instanceof RefusedException refusal && refusal.status() == 403 && setAside(refusal)) {
            bid = null;
        } else {
            link.failed(failure);
        }
        after(pollBackoff.nextMillis(), this::poll);
    }

    /** A member who has left must not stop a gateway's other members. Returns whether any remain. */
    private boolean setAside(RefusedException refusal) {
        Set<String> places = refusal.faults().stream().map(Fault::place).collect(Collectors.toSet());
        List<String> all = bidder.prosumers();
        List<String> named = all.stream()
                .filter(prosumer -> places.contains("prosumers." + prosumer))
                .toList();
        if (!refused.addAll(named) || refused.containsAll(all)) {
            refused.clear();
            bid = null;
            return false;
        }
        LOG.log(Level.WARNING, "The key does not act for " + named + "; the others carry on");
        return true;
    }

    private void fetchMissed() {
        if (!inbox.isBehind()) {
            answer(postponed);
        } else if (!fetching) {
            fetching = true;
            long ended = inbox.ended();
            when(link.awards(inbox.handed()), page -> fetched(page, ended), this::fetchFailed);
        }
    }

    private void fetched(AwardPage page, long endedThen) {
        if (page.next() != null && page.next() <= inbox.handed()) {
            throw new IllegalStateException("the pages of awards do not advance");
        }
        inbox.fetched(page, endedThen);
        fetchBackoff.reset();
        fetching = false;
        fetchMissed();
    }

    private void fetchFailed(Throwable failure) {
        LOG.log(Level.DEBUG, () -> "Missed outcomes are not to be had yet: " + JsonClient.describe(failure));
        after(fetchBackoff.nextMillis(), () -> {
            fetching = false;
            fetchMissed();
        });
    }

    private void hand(AwardNotice notice) {
        long clearing = notice.outcome().clearing();
        try {
            CheckedOutcome outcome = check.check(notice, bidder.prosumers());
            outcome.faults().forEach(fault -> LOG.log(Level.WARNING, "Clearing " + clearing + ", " + fault));
            bidder.take(outcome);
        } catch (RuntimeException e) {
            LOG.log(Level.ERROR, "The outcome of clearing " + clearing + " was not taken", e);
        }
    }

    /** An answer that makes no sense counts as a failure, so every call leads to a next step. */
    private <T> void when(CompletableFuture<T> call, Consumer<T> success, Consumer<Throwable> failed) {
        var unused = call.whenComplete((value, failure) -> after(0, () -> {
            if (failure != null) {
                failed.accept(Objects.requireNonNullElse(failure.getCause(), failure));
                return;
            }
            try {
                success.accept(value);
            } catch (RuntimeException e) {
                failed.accept(e);
            }
        }));
    }

    private void after(long delayMillis, Runnable step) {
        runtime.later(delayMillis, () -> run(step));
    }

    private synchronized void run(Runnable step) {
        if (!closed) {
            step.run();
        }
    }
}
