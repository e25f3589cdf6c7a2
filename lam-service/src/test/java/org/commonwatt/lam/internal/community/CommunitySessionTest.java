package org.commonwatt.lam.internal.community;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Member;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Samples;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.Message;
import org.commonwatt.wire.AgentMessages.Poll;
import org.commonwatt.wire.CommunityOutcome;
import org.commonwatt.wire.NodeMessages.AgentKey;
import org.commonwatt.wire.NodeMessages.CommunityCall;
import org.commonwatt.wire.NodeMessages.Roster;
import org.commonwatt.wire.NodeMessages.RoundRequest;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * A standby's states and timers. Timers fire only when a test runs them. Running one after it was cancelled is what
 * happens to a timer that had started, and was waiting for the session's lock.
 */
class CommunitySessionTest {
    private static final String HERE = "http://here.example";
    private static final String THERE = "http://there.example";
    private static final long HOUR_MILLIS = Duration.ofHours(1).toMillis();

    private final List<Runnable> timers = new ArrayList<>();
    private final ScheduledThreadPoolExecutor executor = new ScheduledThreadPoolExecutor(1) {
        @Override
        public ScheduledFuture<?> schedule(Runnable task, long delay, TimeUnit unit) {
            timers.add(task);
            return super.schedule(() -> {}, delay, unit);
        }
    };
    private final CommunitySession session =
            new CommunitySession(roster(THERE, "a"), HERE, executor, Duration.ofSeconds(50));

    private static Roster roster(String activeNode, String... members) {
        return new Roster("c", activeNode, List.of(), List.of(members), List.of(new AgentKey("key", List.of("a"))));
    }

    private CompletableFuture<Reply> round(int number) {
        CommunityCall call = new CommunityCall(
                new Call("c", 0.002, 0.1, Samples.NONE, null, List.of()), List.of(new Member("a", null, null)));
        RoundRequest request = new RoundRequest(
                1,
                1,
                number,
                1,
                new Interval(Instant.EPOCH, Instant.EPOCH.plusSeconds(900)),
                new Tariff(0.2, 0.05),
                Settings.defaults(),
                HOUR_MILLIS,
                HOUR_MILLIS,
                List.of(call));
        return session.round(request, call, System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(HOUR_MILLIS));
    }

    private CompletableFuture<Message> poll() {
        return session.poll("key", new Poll(null, null, null, null));
    }

    private AgentMessages.Type answer() {
        return poll().getNow(null).type();
    }

    @AfterEach
    void stop() {
        executor.shutdownNow();
    }

    @Test
    void aStandbyServesARoundUntilItsStandDownTimerFires() {
        assertThat(answer()).isEqualTo(AgentMessages.Type.MOVED);
        var unused = round(2);
        assertThat(answer()).isEqualTo(AgentMessages.Type.QUOTE);
        timers.get(0).run();
        assertThat(answer()).isEqualTo(AgentMessages.Type.MOVED);
    }

    @Test
    void theStandDownTimerOfAnEarlierRoundSendsNoAgentAway() {
        var unused = round(2);
        Runnable standDown = timers.get(0);
        CompletableFuture<Reply> reply = round(3);
        standDown.run();
        assertThat(answer()).isEqualTo(AgentMessages.Type.QUOTE);
        assertThat(reply).isNotDone();
    }

    @Test
    void theBidDeadlineOfAnEarlierRoundExcludesNobody() {
        var unused = round(2);
        Runnable deadline = timers.get(1);
        CompletableFuture<Reply> reply = round(3);
        deadline.run();
        assertThat(reply).isNotDone();

        timers.get(3).run();
        assertThat(reply.getNow(null).exclusions())
                .singleElement()
                .satisfies(out -> assertThat(out.detail()).endsWith("deadline in round 3"));
    }

    @Test
    void aRosterEndsTheStandInOnlyIfItNamesAnotherActiveNode() {
        var unused = round(2);
        session.update(roster(THERE, "a", "b"));
        assertThat(answer()).isEqualTo(AgentMessages.Type.QUOTE);
        session.update(roster("http://third.example", "a", "b"));
        assertThat(answer()).isEqualTo(AgentMessages.Type.MOVED);
    }

    @Test
    void aStandInThatTheRosterMakesActiveStaysActive() {
        var unused = round(2);
        session.update(roster(HERE, "a"));
        timers.get(0).run();
        assertThat(answer()).isEqualTo(AgentMessages.Type.QUOTE);
    }

    @Test
    void nothingReopensAClosedSession() {
        var unused = round(2);
        RefusedException refusal = Refusals.stopping();
        session.close(refusal);
        List.copyOf(timers).forEach(Runnable::run);
        session.update(roster(HERE, "a"));
        assertThatThrownBy(this::poll).isSameAs(refusal);
        assertThatThrownBy(() -> round(3)).isSameAs(refusal);
    }

    @Test
    void aBufferedOutcomeKeepsAFormerHouseholdsAwardFromTheNext() {
        SigningKey key = SigningKey.generate();
        Interval interval = new Interval(Instant.EPOCH, Instant.EPOCH.plusSeconds(900));
        CommunityAwards awards = new CommunityAwards("c", 0.1, List.of("a"), new double[] {2}, "salt");
        for (long clearing = 1; clearing <= 2; clearing++) {
            session.announce(
                    SignedOutcome.sign(key, clearing, interval, Status.CLEARED, 1, "hash", awards.root()),
                    new CommunityOutcome("c", null, awards, List.of(), List.of()));
        }
        session.update(new Roster(
                "c", HERE, List.of(), List.of("a"), List.of(new AgentKey("key", List.of("a"))), Map.of("a", 1L)));

        assertThat(poll().getNow(null).award().awards()).isEmpty();
        assertThat(poll().getNow(null).award().awards()).hasSize(1);
    }
}
