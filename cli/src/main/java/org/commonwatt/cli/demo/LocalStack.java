package org.commonwatt.cli.demo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.stack.Child;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.commonwatt.cli.stack.JavaProgram;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.cli.stack.Supervisor;
import org.commonwatt.wam.access.SecretFiles;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Keys;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Starts a demo's processes, and waits until they have found each other. */
final class LocalStack {
    private static final int NODES = 2;
    private static final Duration START = Duration.ofMinutes(3);

    /** A demo starts cold on a shared machine, where the optimising compiler costs more than it gives back. */
    private static final List<String> JVM = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

    private final Supervisor supervisor;
    private final DemoFolder folder;
    private final Consumer<String> progress;
    private final HttpClient http = HttpClients.builder(null).build();
    private final Map<String, Child> nodes = new LinkedHashMap<>();
    private String wamUrl = "";
    private @Nullable Child agents;

    LocalStack(Supervisor supervisor, DemoFolder folder, Consumer<String> progress) {
        this.supervisor = supervisor;
        this.folder = folder;
        this.progress = progress;
    }

    DemoFolder folder() {
        return folder;
    }

    WamApi startWam(int port) {
        progress.accept("Starting PostgreSQL");
        EmbeddedPostgres postgres = supervisor.startPostgres(folder.postgres());
        wamUrl = url(port);
        progress.accept("Starting the WAM at " + wamUrl);
        Child wam = supervisor.start(new JavaProgram(
                "the WAM",
                JVM,
                "org.commonwatt.wam.WamApplication",
                listening(
                        port,
                        "--commonwatt.data=" + folder.root(),
                        "--commonwatt.operator-key-file=" + folder.operatorKey()),
                postgres.environment(),
                folder.log("wam")));
        HttpRequest probe = HttpRequest.newBuilder(URI.create(wamUrl + "/actuator/health/readiness"))
                .timeout(Duration.ofSeconds(10))
                .build();
        wam.awaitReady(
                () -> http.send(probe, HttpResponse.BodyHandlers.discarding()).statusCode() == 200, START);
        return new WamApi(
                http,
                wamUrl,
                SecretFiles.readOrCreate(folder.operatorKey(), Keys::generate).strip());
    }

    /** Each node is a replica for every community; the WAM shares them out. */
    void startNodes(Supplier<String> keys) {
        for (int n = 1; n <= NODES; n++) {
            int port = Ports.free();
            progress.accept("Starting LAM node " + n + " at " + url(port));
            nodes.put(
                    url(port),
                    supervisor.start(new JavaProgram(
                            "LAM node " + n,
                            JVM,
                            "org.commonwatt.lam.LamApplication",
                            listening(
                                    port,
                                    "--commonwatt.wam-url=" + wamUrl,
                                    "--commonwatt.public-url=" + url(port),
                                    "--commonwatt.key-file="),
                            Map.of("COMMONWATT_KEY", keys.get()),
                            folder.log("lam-" + n))));
        }
    }

    void startAgents(ScenarioSource source, int shiftWeeks, Map<String, String> keys) {
        progress.accept(String.format(Locale.ROOT, "Starting the agents: %,d gateways", keys.size()));
        try {
            Files.deleteIfExists(folder.agentPlan());
            Files.writeString(folder.reports(), "");
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write to " + folder.root() + ": " + e, e);
        }
        SecretFiles.readOrCreate(
                folder.agentPlan(),
                () -> Json.write(new DemoAgents.Plan(source, shiftWeeks, List.copyOf(nodes.keySet()), keys)));
        agents = supervisor.start(new JavaProgram(
                "the agents",
                JVM,
                DemoAgents.class.getName(),
                List.of(folder.root().toString()),
                Map.of(),
                folder.log("agents")));
    }

    void awaitEveryone(WamApi wam, int prosumers) {
        nodes.forEach((url, child) -> child.awaitReady(() -> DemoEnrolment.approve(wam, url), START));
        requireNonNull(agents)
                .awaitReady(
                        () -> {
                            supervisor.requireRunning();
                            List<JsonNode> seen = wam.items("/nodes").stream()
                                    .filter(node ->
                                            nodes.containsKey(node.get("url").asString()))
                                    .toList();
                            return seen.stream()
                                            .mapToInt(node ->
                                                    node.get("connected").asInt())
                                            .sum()
                                    >= prosumers;
                        },
                        START);
    }

    String directions(String linkKey) {
        return "The market is up at " + wamUrl + " and clears the next interval every "
                + DemoEnrolment.REHEARSAL_SECONDS + " s. Ctrl-C stops it. Try:\n"
                + "  curl -H \"Authorization: Bearer $(cat '" + folder.operatorKey() + "')\" " + wamUrl
                + "/api/v1/clearings\n\nThe dashboard, signed in until the next run:\n  " + wamUrl + "/#key=" + linkKey;
    }

    private static List<String> listening(int port, String... more) {
        return Stream.concat(Stream.of("--server.address=127.0.0.1", "--server.port=" + port), Stream.of(more))
                .toList();
    }

    private static String url(int port) {
        return "http://127.0.0.1:" + port;
    }
}
