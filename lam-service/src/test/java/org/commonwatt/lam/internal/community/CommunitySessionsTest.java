package org.commonwatt.lam.internal.community;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.commonwatt.lam.internal.config.NodeProperties;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.Message;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.NodeMessages.AgentKey;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What ends a held poll before its time. */
class CommunitySessionsTest {
    private static final String HERE = "http://here.example";

    private final CommunitySessions sessions =
            new CommunitySessions(new NodeProperties("http://wam.example", "key", "", "", "", Duration.ofSeconds(50)));

    private void roster(String activeNode, String... keys) {
        List<AgentKey> agentKeys =
                Arrays.stream(keys).map(key -> new AgentKey(key, List.of(key))).toList();
        sessions.update(
                List.of(new NodeMessages.Roster("c", activeNode, List.of(), List.of("a", "b"), agentKeys)), HERE);
    }

    private CompletableFuture<Message> poll(String key) {
        return sessions.forKey(key).orElseThrow().poll(key, new AgentMessages.Poll(null, null, null, null));
    }

    private static int refusedWith(CompletableFuture<Message> poll) {
        return poll.handle((message, refusal) -> ((RefusedException) refusal).status())
                .getNow(0);
    }

    @BeforeEach
    void enrol() {
        roster(HERE, "a", "b");
    }

    @AfterEach
    void stop() {
        sessions.stop();
    }

    @Test
    void revokingAKeyEndsItsPollsAlone() {
        CompletableFuture<Message> revoked = poll("a");
        CompletableFuture<Message> kept = poll("b");
        roster(HERE, "b");
        assertThat(refusedWith(revoked)).isEqualTo(401);
        assertThat(kept).isNotDone();
        assertThat(sessions.connected()).containsEntry("c", 1);
    }

    @Test
    void aReplicaThatStopsBeingActiveSendsItsAgentsOn() {
        CompletableFuture<Message> held = poll("a");
        roster("http://there.example", "a", "b");
        assertThat(held.getNow(null).type()).isEqualTo(AgentMessages.Type.MOVED);
    }

    @Test
    void shutdownReleasesPolls() {
        CompletableFuture<Message> held = poll("a");
        sessions.stop();
        assertThat(refusedWith(held)).isEqualTo(503);
    }

    @Test
    void anAgentHoldsOnlyAFewPolls() {
        List<CompletableFuture<Message>> held =
                Stream.generate(() -> poll("a")).limit(5).toList();
        assertThat(held).extracting(CommunitySessionsTest::refusedWith).containsExactly(429, 0, 0, 0, 0);
    }
}
