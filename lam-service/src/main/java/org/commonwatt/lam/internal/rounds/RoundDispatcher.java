package org.commonwatt.lam.internal.rounds;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.lam.internal.community.CommunitySession;
import org.commonwatt.lam.internal.community.CommunitySessions;
import org.commonwatt.lam.internal.community.Refusals;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.wire.CommunityOutcome;
import org.commonwatt.wire.NodeMessages.Announcement;
import org.commonwatt.wire.NodeMessages.CommunityCall;
import org.commonwatt.wire.NodeMessages.RoundRequest;
import org.commonwatt.wire.NodeMessages.RoundResponse;
import org.commonwatt.wire.NodeMessages.SharesRequest;
import org.commonwatt.wire.NodeMessages.SharesResponse;
import org.commonwatt.wire.RefusedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Spreads the WAM's requests over the community sessions, and refuses a WAM that has fallen behind. */
@Component
final class RoundDispatcher {
    private static final Comparator<Step> ORDER = Comparator.comparingLong(Step::clearing)
            .thenComparingInt(Step::attempt)
            .thenComparingInt(Step::round);

    private static final Logger LOG = LoggerFactory.getLogger(RoundDispatcher.class);

    private final CommunitySessions sessions;
    private Step latest = new Step(Long.MIN_VALUE, 0, 0);
    private long endedClearing = Long.MIN_VALUE;

    private record Step(long clearing, int attempt, int round) {}

    RoundDispatcher(CommunitySessions sessions) {
        this.sessions = sessions;
    }

    /** Opens the round in every community at once. Each ends on its own, by {@code endNanos}. */
    synchronized CompletableFuture<RoundResponse> run(RoundRequest request, long endNanos) {
        Step step = new Step(request.clearing(), request.attempt(), request.round());
        if (ORDER.compare(step, latest) < 0) {
            throw Refusals.staleRound("This node is at clearing %d, attempt %d, round %d."
                    .formatted(latest.clearing(), latest.attempt(), latest.round()));
        }
        if (step.clearing() == endedClearing) {
            throw Refusals.staleRound("Clearing " + endedClearing + " has its outcome.");
        }
        if (step.clearing() != latest.clearing() || step.attempt() != latest.attempt()) {
            LOG.info("Attempt {} reaches this node in round {}", step.attempt(), step.round());
        }
        latest = step;
        List<CompletableFuture<Reply>> replies = request.communities().stream()
                .map(call -> open(request, call, endNanos))
                .toList();
        return CompletableFuture.allOf(replies.toArray(CompletableFuture[]::new))
                .thenApply(all -> new RoundResponse(
                        replies.stream().map(CompletableFuture::join).toList()));
    }

    SharesResponse shares(SharesRequest request) {
        return new SharesResponse(request.communities().stream()
                .map(community -> Optional.ofNullable(sessions.byCommunity().get(community))
                        .flatMap(session -> session.shares(request))
                        .orElseThrow(() -> new RefusedException(
                                409, "shares-lost", "This node does not hold that round of " + community + ".")))
                .toList());
    }

    boolean servesAll(Announcement announcement) {
        return announcement.communities().stream()
                .allMatch(own -> sessions.byCommunity().containsKey(own.community()));
    }

    synchronized void announce(Announcement announcement) {
        if (announcement.outcome().clearing() == latest.clearing()) {
            endedClearing = latest.clearing();
        }
        for (CommunityOutcome outcome : announcement.communities()) {
            CommunitySession session = sessions.byCommunity().get(outcome.community());
            if (session != null) {
                session.announce(announcement.outcome(), outcome);
            }
        }
    }

    private CompletableFuture<Reply> open(RoundRequest request, CommunityCall call, long endNanos) {
        CommunitySession session = sessions.byCommunity().get(call.call().community());
        if (session == null) {
            return CompletableFuture.completedFuture(Reply.absent(call.call(), "it is not on its node's roster"));
        }
        return session.round(request, call, endNanos);
    }
}
