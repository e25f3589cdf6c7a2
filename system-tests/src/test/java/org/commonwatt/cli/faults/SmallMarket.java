package org.commonwatt.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.commonwatt.agent.Agent;
import org.commonwatt.agent.AgentRuntime;
import org.commonwatt.agent.AgentSettings;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.ModelBidder;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.Commonwatt;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.cli.stack.Run;
import org.commonwatt.lam.LamApplication;
import org.commonwatt.wam.WamApplication;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.keys.KeySpec;
import org.commonwatt.wire.HttpClients;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;

/**
 * A WAM on the embedded database, which a test can stop and start at one address, with a node and an agent that outlive
 * it. All but PostgreSQL run in this JVM, unless the test starts the WAM itself.
 */
final class SmallMarket implements AutoCloseable {
    final int port = Ports.free();
    final Path data;
    final List<CheckedOutcome> outcomes = new CopyOnWriteArrayList<>();

    private final String url = "http://127.0.0.1:" + port;
    private final int nodePort = Ports.free();
    private final HttpClient http = HttpClients.builder(null).build();
    private final AgentRuntime runtime = new AgentRuntime(null);
    private EmbeddedPostgres postgres;
    private ConfigurableApplicationContext wam;
    private ConfigurableApplicationContext node;
    private String nodeKey;

    SmallMarket(Path data) {
        this.data = data;
    }

    void startWam(String... more) {
        postgres = EmbeddedPostgres.start(data.resolve("postgres"));
        wam = WamApplication.start(Stream.concat(
                        Stream.of(
                                "--server.address=127.0.0.1",
                                "--server.port=" + port,
                                "--commonwatt.data=" + data,
                                "--spring.datasource.url=" + postgres.jdbcUrl(),
                                "--spring.datasource.username=" + postgres.user(),
                                "--spring.datasource.password=" + postgres.password()),
                        Stream.of(more))
                .toArray(String[]::new));
    }

    void stopWam() {
        Optional.ofNullable(wam).ifPresent(ConfigurableApplicationContext::close);
        Optional.ofNullable(postgres).ifPresent(EmbeddedPostgres::close);
    }

    void startNode() {
        node = LamApplication.start(
                "--server.address=127.0.0.1",
                "--server.port=" + nodePort,
                "--commonwatt.wam-url=" + url,
                "--commonwatt.key=" + nodeKey);
    }

    void stopNode() {
        Optional.ofNullable(node).ifPresent(ConfigurableApplicationContext::close);
    }

    /** Ada sells 2 kW to Bo in every clearing. */
    void enrolAndConnect() throws IOException {
        command("market", "load", "../deploy/compose/market");
        operator()
                .send(
                        "POST",
                        "/communities/north/members",
                        Map.of("members", List.of(Map.of("id", "ada"), Map.of("id", "bo"))));
        nodeKey = issue(Role.NODE);
        startNode();
        JsonNode waiting = soon().until(() -> operator().items("/nodes"), found -> !found.isEmpty())
                .get(0);
        operator().send("POST", "/nodes/" + waiting.get("id") + "/approve", null);
        List<Prosumer> homes = List.of(new Prosumer("ada", 1, 0, 4, 0, 0, 10), new Prosumer("bo", 2, 0, 0, 0, 0, 10));
        Agent.start(
                runtime,
                new AgentSettings(List.of(URI.create("http://127.0.0.1:" + nodePort)), issue(Role.GATEWAY)),
                new ModelBidder(homes, (outcome, dispatches) -> outcomes.add(outcome)));
        awaitAgent();
    }

    void awaitAgent() {
        soon().until(() ->
                operator().get("/status").at("/communities/0/connected").asInt() == 2);
    }

    long open() throws IOException {
        return operator().send("POST", "/clearings", null).get("id").asLong();
    }

    JsonNode outcome(long id) {
        return soon().until(
                        () -> operator().get("/clearings/" + id),
                        found -> !found.get("status").asString().equals("running"));
    }

    /** Clears an interval, sees that the agent has its award, and gives the id. */
    long trade() throws IOException {
        long id = open();
        assertThat(outcome(id).get("status").asString()).isEqualTo("cleared");
        soon().until(() ->
                outcomes.stream().anyMatch(one -> one.notice().outcome().clearing() == id));
        assertThat(outcomes.get(outcomes.size() - 1).sharedKw("bo"))
                .isCloseTo(-2, org.assertj.core.api.Assertions.within(0.01));
        return id;
    }

    WamApi operator() throws IOException {
        return new WamApi(
                http, url, Files.readString(data.resolve("operator.key")).strip());
    }

    /** Runs one of the operator's commands, which must succeed, and gives what it printed. */
    String command(Object... words) {
        Run.Result result =
                run(Stream.concat(Stream.of(words), Stream.of("--wam", url, "--key-file", data.resolve("operator.key")))
                        .toArray());
        assertThat(result.exitCode()).as("%s", result).isZero();
        return result.out();
    }

    static Run.Result run(Object... words) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Commonwatt.run(
                new PrintWriter(out),
                new PrintWriter(err),
                Stream.of(words).map(String::valueOf).toArray(String[]::new));
        return new Run.Result(code, out.toString(), err.toString());
    }

    static org.awaitility.core.ConditionFactory soon() {
        return await().atMost(Duration.ofSeconds(60)).ignoreExceptions();
    }

    private String issue(Role role) throws IOException {
        return operator()
                .send("POST", "/keys", new KeySpec(role, null, List.of("north"), null))
                .at("/items/0/key")
                .asString();
    }

    @Override
    public void close() {
        runtime.close();
        stopNode();
        stopWam();
    }
}
