package org.commonwatt.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.WamToken;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A market whose every link goes through nginx, as deploy/nginx/commonwatt.conf sets it up. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ProxyTest {
    private static final String OWN_KEY = "/api/v1/keys/self";

    private final Scenario homes = TestMarket.scenario("homes");
    private final String community = homes.members().keySet().iterator().next();
    private Nginx nginx;
    private TestMarket market;
    private HttpClient http;

    /** One client that sends wrong keys as fast as it can, and claims a new address each time. */
    private final class Guesser implements AutoCloseable {
        /** More than a node lets wait for its next heartbeat. */
        private static final int CONNECTIONS = 20;

        private final ExecutorService threads = Executors.newFixedThreadPool(CONNECTIONS);
        private final AtomicInteger guesses = new AtomicInteger();
        private final AtomicInteger limited = new AtomicInteger();

        Guesser(String url) {
            for (int k = 0; k < CONNECTIONS; k++) {
                var unused = threads.submit(() -> {
                    while (!threads.isShutdown()) {
                        String claimed = "192.0.2." + guesses.incrementAndGet() % 250;
                        if (status(request(url, Keys.generate()).header("X-Forwarded-For", claimed)) == 429) {
                            limited.incrementAndGet();
                        }
                    }
                    return null;
                });
            }
        }

        void awaitLimit() {
            await().atMost(Duration.ofSeconds(60)).until(() -> limited.get() > 50);
            assertThat(guesses.get() - limited.get())
                    .as("guesses until the limit")
                    .isLessThan(4000);
        }

        @Override
        public void close() {
            threads.shutdown();
            await().atMost(30, TimeUnit.SECONDS).until(threads::isTerminated);
        }
    }

    @BeforeAll
    void start(@TempDir Path folder) throws Exception {
        nginx = new Nginx(folder.resolve("nginx"));
        http = HttpClients.builder(nginx.certificate).build();
        market = new TestMarket(
                folder.resolve("wam"),
                "--commonwatt.ca-file=" + nginx.certificate,
                "--server.forward-headers-strategy=native");
        int nodePort = Ports.free();
        nginx.start(URI.create(market.url()).getPort(), nodePort);
        market.enrol(homes, Settings.defaults());
        market.startNode(
                homes.members().keySet(),
                "server.port",
                "" + nodePort,
                "commonwatt.wam-url",
                nginx.wamUrl,
                "commonwatt.public-url",
                nginx.nodeUrl,
                "commonwatt.ca-file",
                nginx.certificate.toString());
        market.startAgents(homes.members());
    }

    private static HttpRequest.Builder request(String url, String key) {
        return HttpRequest.newBuilder(URI.create(url))
                .header("Authorization", "Bearer " + key)
                .timeout(Duration.ofSeconds(30));
    }

    private int status(HttpRequest.Builder request) throws IOException, InterruptedException {
        return http.send(request.build(), HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }

    @AfterAll
    void stop() {
        if (market != null) {
            market.close();
        }
        if (nginx != null) {
            nginx.close();
        }
    }

    @Test
    void theMarketClearsAndItsEventsArrive() throws Exception {
        HttpRequest events =
                request(nginx.wamUrl + "/api/v1/events", market.operatorKey()).build();
        try (Stream<String> lines =
                http.send(events, HttpResponse.BodyHandlers.ofLines()).body()) {
            assertThat(market.clear().get("status").asString()).isEqualTo("cleared");
            assertThat(lines.anyMatch("event:outcome"::equals)).isTrue();
        }
        await().until(() -> !market.outcomes.isEmpty());
    }

    @Test
    void aLargeUploadPasses() throws Exception {
        String prosumer = homes.members().get(community).get(0).id();
        Instant first = Instant.parse("2024-01-01T00:00:00Z");
        String file = IntStream.range(0, 20_000)
                .mapToObj(k -> prosumer + "," + first.plusSeconds(900L * k) + "," + first.plusSeconds(900L * (k + 1))
                        + ",0.125000,0.250000")
                .collect(Collectors.joining("\n", "prosumer,start,end,import_kwh,export_kwh\n", "\n"));
        assertThat(file.length()).isGreaterThan(1 << 20);
        HttpResponse<String> answer = http.send(
                request(
                                nginx.wamUrl + "/api/v1/communities/" + community + "/readings/file?dryRun=true",
                                market.operatorKey())
                        .header("Content-Type", "text/csv")
                        .POST(HttpRequest.BodyPublishers.ofString(file))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(answer.statusCode() + " " + answer.body()).startsWith("200").contains(":20000");
    }

    @Test
    void wrongKeysAtTheWamAreLimitedAndHoldUpNoValidOne() throws Exception {
        try (Guesser guesser = new Guesser(nginx.wamUrl + OWN_KEY)) {
            guesser.awaitLimit();
            for (int k = 0; k < 5; k++) {
                assertThat(status(request(nginx.wamUrl + OWN_KEY, market.issue(Role.VIEWER, null, null))))
                        .isEqualTo(200);
                // As the proxy would pass on another client's request.
                assertThat(status(request(market.url() + OWN_KEY, "wrong").header("X-Forwarded-For", "198.51.100.1")))
                        .isEqualTo(401);
            }
        }
    }

    /** This node does not trust the proxy's header, so all its clients have one address. */
    @Test
    void wrongKeysAtANodeHoldUpNeitherANewAgentNorTheWamsNextToken() throws Exception {
        List<String> keys = Stream.generate(() -> market.issue(Role.GATEWAY, List.of(community), null))
                .limit(5)
                .toList();
        long node = market.operator().items("/nodes").get(0).get("id").asLong();
        try (Guesser guesser = new Guesser(nginx.nodeUrl + AgentMessages.SELF)) {
            guesser.awaitLimit();
            for (int k = 0; k < keys.size(); k++) {
                assertThat(status(request(nginx.nodeUrl + AgentMessages.SELF, keys.get(k))))
                        .isEqualTo(200);
                String token = WamToken.issue(
                        market.context().getBean(SigningKey.class),
                        node,
                        Instant.now().plusSeconds(100L + 60L * k));
                assertThat(status(request(nginx.nodeUrl + NodeMessages.SHARES, token)
                                .header("Content-Type", "application/json")
                                .POST(HttpRequest.BodyPublishers.ofString("{}"))))
                        .as("the token passes, and the empty body is refused")
                        .isEqualTo(400);
            }
        }
    }
}
