package org.commonwatt.cli.demo;

import static org.awaitility.Awaitility.await;

import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.commonwatt.agent.Agent;
import org.commonwatt.agent.AgentRuntime;
import org.commonwatt.agent.AgentSettings;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.ModelBidder;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.cli.stack.TestDatabase;
import org.commonwatt.lam.LamApplication;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.access.Role;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;

/** A real WAM, nodes and agents in this JVM, over loopback HTTP, on a database of their own. */
public final class TestMarket implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final AgentRuntime runtime;
    private final TestWam wam;
    private final Map<String, ConfigurableApplicationContext> nodes = new LinkedHashMap<>();
    private final List<Agent> agents = new ArrayList<>();

    /** All that the agents were handed, in order. */
    public final List<CheckedOutcome> outcomes = new CopyOnWriteArrayList<>();

    /** With the usual settings, for tests that share it and each {@link #enrol} their own scenario. */
    public TestMarket(Path data) {
        this(data, new String[0]);
    }

    public TestMarket(Path data, String... wamArguments) {
        this(data, Clock.tickMillis(ZoneOffset.UTC), wamArguments);
    }

    public TestMarket(Path data, Clock clock, String... wamArguments) {
        wam = new TestWam(data, clock, wamArguments);
        runtime =
                new AgentRuntime(Optional.ofNullable(context().getEnvironment().getProperty("commonwatt.ca-file"))
                        .map(Path::of)
                        .orElse(null));
    }

    /** One of the small scenarios among the test resources. */
    public static Scenario scenario(String name) {
        return ScenarioReader.read(Path.of("../cli/src/test/resources/scenarios", name), TableOptions.DETECT);
    }

    public String url() {
        return wam.url();
    }

    public ConfigurableApplicationContext context() {
        return wam.context();
    }

    public TestDatabase database() {
        return wam.database();
    }

    public String operatorKey() {
        return wam.operatorKey();
    }

    public WamApi operator() {
        return as(operatorKey());
    }

    public WamApi as(String key) {
        return new WamApi(wam.http(), url(), key);
    }

    public String issue(Role role, List<String> communities, List<String> prosumers) {
        return wam.issue(role, communities, prosumers);
    }

    /** Replaces the registry with a scenario's, and ends the nodes and agents of the one before. */
    public void enrol(Scenario scenario, Settings settings) {
        stopNodesAndAgents();
        DemoEnrolment enrolment = new DemoEnrolment(operator(), scenario);
        enrolment.enrolCommunities(settings);
        enrolment.enrolMembers();
    }

    /** Starts and approves a node, and gives its address. Pairs of {@code settings} replace the usual ones. */
    public String startNode(Collection<String> communities, String... settings) {
        Map<String, String> all = new HashMap<>(Map.of(
                "server.address",
                "127.0.0.1",
                "server.port",
                "0",
                "commonwatt.wam-url",
                url(),
                "commonwatt.key",
                issue(Role.NODE, List.copyOf(communities), null)));
        for (int k = 0; k < settings.length; k += 2) {
            all.put(settings[k], settings[k + 1]);
        }
        ConfigurableApplicationContext node = LamApplication.start(all.entrySet().stream()
                .map(one -> "--" + one.getKey() + "=" + one.getValue())
                .toArray(String[]::new));
        String url = all.getOrDefault("commonwatt.public-url", TestWam.urlOf(node));
        nodes.put(url, node);
        JsonNode waiting = await().atMost(PATIENCE)
                .until(() -> nodeAt(url), Optional::isPresent)
                .orElseThrow();
        operator().send("POST", "/nodes/" + waiting.get("id").asLong() + "/approve", null);
        return url;
    }

    public ConfigurableApplicationContext node(String url) {
        return nodes.get(url);
    }

    public void stopNode(String url) {
        nodes.remove(url).close();
    }

    /** Starts a gateway for each community that has members, and waits until all of them are connected. */
    public void startAgents(Map<String, List<Prosumer>> members) {
        List<URI> addresses = nodes.keySet().stream().map(URI::create).toList();
        members.forEach((community, prosumers) -> {
            if (!prosumers.isEmpty()) {
                AgentSettings settings = new AgentSettings(addresses, issue(Role.GATEWAY, List.of(community), null));
                agents.add(Agent.start(
                        runtime, settings, new ModelBidder(prosumers, (outcome, dispatches) -> outcomes.add(outcome))));
            }
        });
        awaitConnected(members.values().stream().mapToInt(List::size).sum());
    }

    public void awaitConnected(int prosumers) {
        await().atMost(PATIENCE)
                .until(() -> operator().items("/nodes").stream()
                                .filter(node -> node.get("alive").asBoolean())
                                .mapToInt(node -> node.get("connected").asInt())
                                .sum()
                        >= prosumers);
    }

    /** Clears the next open interval, and gives the clearing once it has its outcome. */
    public JsonNode clear() {
        return wam.clear();
    }

    public JsonNode awaitOutcome(long clearing) {
        return wam.awaitOutcome(clearing);
    }

    private Optional<JsonNode> nodeAt(String url) {
        return operator().items("/nodes").stream()
                .filter(node -> node.get("url").asString().equals(url))
                .findFirst();
    }

    private void stopNodesAndAgents() {
        agents.forEach(Agent::close);
        agents.clear();
        nodes.values().forEach(ConfigurableApplicationContext::close);
        nodes.clear();
        outcomes.clear();
    }

    @Override
    public void close() {
        stopNodesAndAgents();
        runtime.close();
        wam.close();
    }
}
