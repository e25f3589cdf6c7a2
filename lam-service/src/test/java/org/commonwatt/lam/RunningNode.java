package org.commonwatt.lam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.market.Member;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.Message;
import org.commonwatt.wire.AgentMessages.Poll;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.BeforeAll;
import org.springframework.context.ConfigurableApplicationContext;

/** A real node with a fake WAM, started once for all tests. Each test enrols communities of its own. */
abstract class RunningNode {
    static final HttpClient HTTP = HttpClients.builder(null).build();
    static final Poll ASK = new Poll(null, null, null, null);
    static final FakeWam WAM = startWam();
    static final ConfigurableApplicationContext NODE = LamApplication.start(
            "--server.port=0",
            "--server.address=127.0.0.1",
            "--commonwatt.wam-url=" + WAM.url(),
            "--commonwatt.key=" + WAM.nodeKey,
            "--commonwatt.hold-time=1s");
    static final String URL = "http://127.0.0.1:" + NODE.getEnvironment().getProperty("local.server.port");

    private static FakeWam startWam() {
        try {
            return new FakeWam();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @BeforeAll
    static void approve() {
        WAM.approved = true;
        await().until(() -> WAM.heartbeat != null && status("/actuator/health/readiness") == 200);
    }

    static int status(String path) throws IOException, InterruptedException {
        return HTTP.send(HttpRequest.newBuilder(URI.create(URL + path)).build(), HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }

    static List<Member> members(String... ids) {
        return Arrays.stream(ids).map(id -> new Member(id, null, null)).toList();
    }

    static FakeClearing clearing(String community, String... ids) {
        return new FakeClearing(HTTP, WAM, Map.of(community, members(ids)));
    }

    static CompletableFuture<Message> poll(String key, Object body) {
        return new JsonClient(HTTP, URL, key)
                .call("POST", AgentMessages.BIDS, body, Message.class, FakeClearing.PATIENCE);
    }

    /** The next message that says something. */
    static Message next(String key, Poll poll) {
        return await().pollDelay(Duration.ZERO)
                .until(() -> poll(key, poll).join(), message -> message.type() != AgentMessages.Type.IDLE);
    }

    static RefusedException refusal(CompletableFuture<?> call, int status, String reason) {
        Throwable failure = call.handle((value, thrown) -> thrown).join();
        assertThat(failure).hasCauseInstanceOf(RefusedException.class);
        RefusedException refusal = (RefusedException) failure.getCause();
        assertThat(refusal.status() + " " + refusal.reason()).isEqualTo(status + " " + reason);
        return refusal;
    }
}
