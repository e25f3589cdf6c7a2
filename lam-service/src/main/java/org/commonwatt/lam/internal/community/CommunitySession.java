package org.commonwatt.lam.internal.community;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.lam.internal.logging.ClearingLogContext;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.AwardNotice;
import org.commonwatt.wire.AgentMessages.Message;
import org.commonwatt.wire.AgentMessages.Poll;
import org.commonwatt.wire.AgentMessages.QuoteNotice;
import org.commonwatt.wire.CommunityOutcome;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.NodeMessages.CommunityCall;
import org.commonwatt.wire.NodeMessages.Roster;
import org.commonwatt.wire.NodeMessages.RoundRequest;
import org.commonwatt.wire.NodeMessages.SharesRequest;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Connects one community's polling agents to the WAM's rounds. It has its own lock, and never blocks holding it. */
public final class CommunitySession {
    private static final Logger LOG = LoggerFactory.getLogger(CommunitySession.class);

    /** How long past a round's end a node that is standing in waits for the next round or the outcome. */
    private static final Duration STAND_DOWN_DELAY = Duration.ofSeconds(5);

    private final HeldPolls heldPolls = new HeldPolls();
    private final OutcomeBuffer outcomes = new OutcomeBuffer();
    private final LockedTimer standDownTimer = new LockedTimer(this::schedule);
    private final String ownUrl;
    private final ScheduledExecutorService timers;
    private final Duration holdTime;

    private Roster roster;
    private AgentPermissions permissions;
    private @Nullable Attempt attempt;
    private ReplicaState state;
    private volatile @Nullable String marketKey;

    /** What every call is refused with once the state is {@code CLOSED}. */
    private @Nullable RefusedException closeReason;

    CommunitySession(Roster roster, String ownUrl, ScheduledExecutorService timers, Duration holdTime) {
        this.roster = roster;
        this.permissions = new AgentPermissions(roster);
        this.ownUrl = ownUrl;
        this.timers = timers;
        this.holdTime = holdTime;
        this.state = isActiveIn(roster, ownUrl) ? ReplicaState.ACTIVE : ReplicaState.STANDBY;
    }

    synchronized void update(Roster next) {
        if (next.equals(roster)) {
            return;
        }
        if (!Objects.equals(next.activeNode(), roster.activeNode())) {
            enter(state.onAssignment(isActiveIn(next, ownUrl)));
        }
        roster = next;
        permissions = new AgentPermissions(next);
        for (HeldPoll poll : heldPolls.polls()) {
            try {
                poll.prosumers = permissions.prosumers(poll.keyHash, poll.named);
                offer(poll);
            } catch (RefusedException refusal) {
                heldPolls.refuse(poll, refusal);
            }
        }
    }

    public synchronized CompletableFuture<Message> poll(String keyHash, Poll request) {
        requireOpen();
        BidIntake.checkForm(request);
        Long seenClearing = request.seenClearing();
        if (seenClearing == null && request.quote() != null && attempt != null) {
            // Whoever is bidding in a clearing, if only to repeat a bid, does not have its outcome.
            seenClearing = attempt.clearing() - 1;
        }
        HeldPoll poll = new HeldPoll(keyHash, HeldPoll.namedIn(request), seenClearing, permissions);
        if (request.quote() != null && state.servesAgents()) {
            if (attempt != null && Boolean.TRUE.equals(request.onTerms())) {
                attempt.bidsOnTerms(poll.prosumers);
            }
            takeBids(request.quote(), requireNonNull(request.bids()));
        }
        offer(poll);
        if (!poll.answer.isDone()) {
            heldPolls.hold(poll);
            LockedTimer holdTimer = new LockedTimer(this::schedule);
            holdTimer.set(
                    holdTime.toNanos(), () -> heldPolls.answer(poll, message(AgentMessages.Type.IDLE, null, null)));
            // A poll is only ever completed under this lock.
            var unused = poll.answer.whenComplete((message, refusal) -> holdTimer.cancel());
        }
        return poll.answer;
    }

    public synchronized CompletableFuture<Reply> round(RoundRequest request, CommunityCall call, long endNanos) {
        requireOpen();
        if (attempt == null || !attempt.is(request.clearing(), request.attempt())) {
            endAttempt(Refusals.staleRound("A later clearing or attempt has begun."));
            attempt = new Attempt(request, call, this::schedule);
        }
        enter(state.onRound());
        if (state == ReplicaState.STANDING_IN) {
            standDownTimer.set(endNanos - System.nanoTime() + STAND_DOWN_DELAY.toNanos(), this::standDown);
        }
        CompletableFuture<Reply> reply =
                attempt.round(request, call.call(), endNanos, request.round() == 1 ? heldPolls.connected() : Set.of());
        advance();
        return reply;
    }

    public synchronized Optional<Shares> shares(SharesRequest request) {
        return attempt != null && attempt.is(request.clearing(), request.attempt())
                ? attempt.shares(request.round())
                : Optional.empty();
    }

    public synchronized void announce(SignedOutcome outcome, CommunityOutcome own) {
        outcomes.add(outcome.clearing(), own.notices(outcome));
        ended(outcome.clearing());
    }

    /** What to ask the WAM, if agents wait here and this outcome has not come. */
    public synchronized Optional<NodeMessages.AwardQuery> queryIfMissing(long clearing) {
        return state.servesAgents() && !outcomes.reaches(clearing)
                ? Optional.of(new NodeMessages.AwardQuery(roster.community(), roster.members(), clearing - 1))
                : Optional.empty();
    }

    /** Unless the clearing ran here, it may be long past, and goes only to polls that give {@code seenClearing}. */
    public synchronized void recover(AwardNotice whole) {
        long clearing = whole.outcome().clearing();
        outcomes.add(
                whole,
                roster.members().size(),
                attempt != null && attempt.clearing() == clearing ? List.of() : roster.members());
        ended(clearing);
    }

    private void ended(long clearing) {
        if (attempt != null && attempt.clearing() <= clearing) {
            attempt.end(Refusals.staleRound("The clearing has ended."));
            enter(state.onStandDown());
        }
        heldPolls.polls().forEach(this::offer);
    }

    public synchronized NodeMessages.AwardQuery awardQuery(String keyHash, long after) {
        return new NodeMessages.AwardQuery(roster.community(), permissions.prosumers(keyHash, null), after);
    }

    public synchronized AgentMessages.Identity identity(String keyHash, @Nullable List<String> named) {
        return new AgentMessages.Identity(roster.community(), permissions.prosumers(keyHash, named));
    }

    /** Sets the key that the WAM signs with now. */
    public void signedBy(String publicKey) {
        marketKey = publicKey;
    }

    synchronized int connected() {
        return heldPolls.connected().size();
    }

    /** Ends every wait, and answers all that follows with {@code refusal}. */
    synchronized void close(RefusedException refusal) {
        closeReason = refusal;
        enter(ReplicaState.CLOSED);
        endAttempt(refusal);
        heldPolls.polls().forEach(poll -> heldPolls.refuse(poll, refusal));
    }

    /** The only place where the state changes. The stand-down timer runs only while this node is standing in. */
    private void enter(ReplicaState next) {
        standDownTimer.cancel();
        state = next;
    }

    private void requireOpen() {
        if (state == ReplicaState.CLOSED) {
            throw requireNonNull(closeReason);
        }
    }

    private void endAttempt(RefusedException refusal) {
        if (attempt != null) {
            attempt.end(refusal);
        }
    }

    private void takeBids(String quoteId, Map<String, double[]> bids) {
        if (attempt == null) {
            throw Refusals.staleQuote();
        }
        ClearingLogContext.requestIsAbout(attempt.clearing());
        try {
            attempt.take(quoteId, bids);
        } finally {
            advance();
        }
    }

    private void advance() {
        if (attempt != null && attempt.advance()) {
            heldPolls.polls().forEach(this::offer);
        }
    }

    /** Answers a poll if there is a message for it. An award goes before the next clearing's quote. */
    private void offer(HeldPoll poll) {
        AwardNotice award = outcomes.take(poll.prosumers, poll.seenClearing, roster.heldAfter());
        if (award != null) {
            heldPolls.answer(poll, message(AgentMessages.Type.AWARD, null, award));
        } else if (!state.servesAgents()) {
            heldPolls.answer(poll, message(AgentMessages.Type.MOVED, null, null));
        } else {
            QuoteNotice quote = attempt == null ? null : attempt.quoteFor(poll.prosumers);
            if (quote != null) {
                heldPolls.answer(poll, message(AgentMessages.Type.QUOTE, quote, null));
            }
        }
    }

    private void standDown() {
        enter(state.onStandDown());
        heldPolls.polls().forEach(this::offer);
    }

    private static boolean isActiveIn(Roster roster, String ownUrl) {
        return roster.activeNode() == null || roster.activeNode().equals(ownUrl);
    }

    private String activeNode() {
        return state.servesAgents() ? ownUrl : Objects.requireNonNullElse(roster.activeNode(), ownUrl);
    }

    private Message message(AgentMessages.Type type, @Nullable QuoteNotice quote, @Nullable AwardNotice award) {
        List<String> nodes = Stream.concat(Stream.of(activeNode()), roster.nodes().stream())
                .distinct()
                .toList();
        return new Message(type, Instant.now(), nodes, quote, award, quote == null ? null : marketKey);
    }

    private Future<?> schedule(long delayNanos, Runnable task) {
        return timers.schedule(() -> runLocked(task), delayNanos, TimeUnit.NANOSECONDS);
    }

    private synchronized void runLocked(Runnable task) {
        MDC.MDCCloseable id = attempt == null ? null : ClearingLogContext.about(attempt.clearing());
        try {
            task.run();
            advance();
        } catch (RuntimeException e) {
            // A scheduler would swallow this, and leave the round hanging.
            LOG.error("A deadline of community {} failed", roster.community(), e);
            endAttempt(new RefusedException(500, "internal-error", "The node failed. Its log has the cause."));
        } finally {
            if (id != null) {
                id.close();
            }
        }
    }
}
