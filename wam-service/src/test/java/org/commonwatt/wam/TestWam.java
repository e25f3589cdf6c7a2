package org.commonwatt.wam;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.awaitility.core.ConditionFactory;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.stack.TestDatabase;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.access.SecretFiles;
import org.commonwatt.wam.keys.KeySpec;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Setup;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.Keys;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;

/**
 * A real WAM in this JVM, over loopback HTTP, on a database of its own. To get a clearing, {@link #enrol} a market such
 * as {@link TwoHomes}, {@link #startNode} and {@link #clear}.
 */
public final class TestWam implements AutoCloseable {
    static final Duration TIMEOUT = Duration.ofSeconds(60);

    private final TestDatabase database = TestDatabase.create();
    private final List<FakeNode> nodes = new ArrayList<>();
    private final ConfigurableApplicationContext context;
    private final HttpClient http;
    private final String operatorKey;

    /** With the usual settings, as {@link Shared} starts it. */
    public TestWam(Path data) {
        this(data, new String[0]);
    }

    public TestWam(Path data, String... arguments) {
        this(data, Clock.tickMillis(ZoneOffset.UTC), arguments);
    }

    public TestWam(Path data, Clock clock, String... arguments) {
        context = new SpringApplicationBuilder(WamApplication.class)
                .properties("spring.config.name=wam")
                .initializers(starting -> starting.getBeanFactory().registerSingleton("testClock", clock))
                .run(arguments(data, arguments));
        WamProperties properties = context.getBean(WamProperties.class);
        http = HttpClients.builder(properties.caFile() == null ? null : Path.of(properties.caFile()))
                .build();
        operatorKey = SecretFiles.readOrCreate(properties.operatorKeyPath(), Keys::generate)
                .strip();
    }

    /** Where a service in this JVM listens. */
    public static String urlOf(ConfigurableApplicationContext service) {
        String scheme = service.getEnvironment().containsProperty("server.ssl.key-store") ? "https" : "http";
        return scheme + "://127.0.0.1:" + service.getEnvironment().getProperty("local.server.port");
    }

    /** Another WAM on the same database, which the caller closes. */
    public ConfigurableApplicationContext startReplica(Path data, String... arguments) {
        return WamApplication.start(arguments(data, arguments));
    }

    public String url() {
        return urlOf(context);
    }

    public ConfigurableApplicationContext context() {
        return context;
    }

    public TestDatabase database() {
        return database;
    }

    /** A client that trusts this WAM's certificate, if it has one. */
    public HttpClient http() {
        return http;
    }

    public String operatorKey() {
        return operatorKey;
    }

    public TestClient operator() {
        return as(operatorKey);
    }

    public TestClient as(String key) {
        return new TestClient(new JsonClient(http, url(), key));
    }

    /** The response, whatever its status. */
    public HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return http.send(request.timeout(TIMEOUT).build(), HttpResponse.BodyHandlers.ofString());
    }

    public String issue(Role role, List<String> communities, List<String> prosumers) {
        return operator()
                .send("POST", "/keys", new KeySpec(role, null, communities, prosumers))
                .at("/items/0/key")
                .asString();
    }

    /** Loads a market, and adds the members of each community. */
    public void enrol(Setup setup, Map<String, List<Prosumer>> members) {
        operator().send("PUT", "/market", setup);
        members.forEach((community, prosumers) -> {
            List<MemberSpec> specs = prosumers.stream()
                    .map(one -> new MemberSpec(one.id(), Double.isFinite(one.maxShareKw()) ? one.maxShareKw() : null))
                    .toList();
            operator()
                    .send(
                            "POST",
                            "/communities/" + TestClient.encode(community) + "/members",
                            Map.of("members", specs));
        });
    }

    /** Starts and approves a node at which these members bid. It stops with this WAM, if not before. */
    public FakeNode startNode(Map<String, List<Prosumer>> members) {
        return startNode(members, false);
    }

    /** As above, or one that behaves as a node of release 0.1.0 does. */
    public FakeNode startNode(Map<String, List<Prosumer>> members, boolean released) {
        FakeNode node = new FakeNode(this, members, released);
        nodes.add(node);
        return node;
    }

    /** Clears the next open interval, and gives the clearing once it has its outcome. */
    public JsonNode clear() {
        return awaitOutcome(
                operator().send("POST", "/clearings", null).get("id").asLong());
    }

    public JsonNode clear(Instant intervalStart) {
        return awaitOutcome(operator()
                .send("POST", "/clearings", Map.of("intervalStart", intervalStart))
                .get("id")
                .asLong());
    }

    public JsonNode awaitOutcome(long clearing) {
        return soon().until(
                        () -> operator().get("/clearings/" + clearing),
                        found -> !found.get("status").asString().equals("running"));
    }

    /** Waits until the ledger has booked every clearing. */
    public void awaitSettled() {
        soon().until(() -> operator().get("/ledger").get("unsettledClearings").asInt() == 0);
    }

    private static ConditionFactory soon() {
        return await().atMost(TIMEOUT);
    }

    private String[] arguments(Path data, String... more) {
        List<String> all =
                new ArrayList<>(List.of("--server.address=127.0.0.1", "--server.port=0", "--commonwatt.data=" + data));
        database.properties().forEach((name, value) -> all.add("--" + name + "=" + value));
        all.addAll(List.of(more));
        return all.toArray(String[]::new);
    }

    @Override
    public void close() {
        nodes.forEach(FakeNode::close);
        context.close();
    }
}
