package org.commonwatt.cli.demo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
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
    private static final Duration START_TIMEOUT = Duration.ofMinutes(3);

    /** A demo starts cold on a shared machine, where the optimising compiler costs more than it gives back. */
    private static final List<String> JVM =
            List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:MetaspaceSize=192m");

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

    /**
     * The WAM's start and the enrolment keep one core busy, so the agents and one node start beside the first, and the
     * other nodes beside the second. They wait for {@link #keyNodes} and {@link #keyAgents}.
     *
     * @param source absent if nothing is cleared live, which needs no nodes and no agents
     */
    WamApi startServices(int port, @Nullable ScenarioSource source) {
        wamUrl = url(port);
        progress.accept("Starting PostgreSQL");
        // First, since its lock keeps a second demo away from this folder's files.
        EmbeddedPostgres postgres = supervisor.startPostgres(folder.postgres());
        if (source == null) {
            return awaitWam(startWam(port, postgres));
        }
        supervisor.stopFirst(this::removeNodeKeys);
        // Only the WAM can issue keys. A node reads its file again when the WAM refuses this one.
        keyNodes(Keys::generate);
        Child child = startWam(port, postgres);
        startNode(1);
        startAgents(source);
        WamApi wam = awaitWam(child);
        for (int n = 2; n <= NODES; n++) {
            startNode(n);
        }
        return wam;
    }

    private Child startWam(int port, EmbeddedPostgres postgres) {
        progress.accept("Starting the WAM at " + wamUrl);
        return supervisor.start(new JavaProgram(
                "the WAM",
                JVM,
                "org.commonwatt.wam.WamApplication",
                listening(
                        port,
                        "--commonwatt.data=" + folder.root(),
                        "--commonwatt.operator-key-file=" + folder.operatorKey()),
                postgres.environment(),
                folder.log("wam")));
    }

    private WamApi awaitWam(Child wam) {
        HttpRequest probe = HttpRequest.newBuilder(URI.create(wamUrl + "/actuator/health/readiness"))
                .timeout(Duration.ofSeconds(10))
                .build();
        wam.awaitReady(
                () -> http.send(probe, HttpResponse.BodyHandlers.discarding()).statusCode() == 200, START_TIMEOUT);
        return new WamApi(
                http,
                wamUrl,
                SecretFiles.readOrCreate(folder.operatorKey(), Keys::generate).strip());
    }

    /** Each node is a replica for every community; the WAM shares them out. */
    private void startNode(int n) {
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
                                "--commonwatt.key=",
                                "--commonwatt.key-file=" + folder.nodeKey(n)),
                        Map.of(),
                        folder.log("lam-" + n))));
    }

    void keyNodes(Supplier<String> keys) {
        for (int n = 1; n <= NODES; n++) {
            writeSecret(folder.nodeKey(n), keys.get());
        }
    }

    /** Writes atomically, because another process is watching the file. */
    private static void writeSecret(Path file, String secret) {
        Path draft = Path.of(file + ".new");
        try {
            Files.deleteIfExists(draft);
            SecretFiles.readOrCreate(draft, () -> secret);
            Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write " + file + ": " + e, e);
        }
    }

    private void removeNodeKeys() {
        for (int n = 1; n <= NODES; n++) {
            try {
                Files.deleteIfExists(folder.nodeKey(n));
            } catch (IOException e) {
                progress.accept("Cannot remove " + folder.nodeKey(n) + ": " + e);
            }
        }
    }

    private void startAgents(ScenarioSource source) {
        progress.accept("Starting the agents");
        try {
            Files.deleteIfExists(folder.agentPlan());
            Files.writeString(folder.reports(), "");
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write to " + folder.root() + ": " + e, e);
        }
        agents = supervisor.start(new JavaProgram(
                "the agents",
                JVM,
                DemoAgents.class.getName(),
                List.of(folder.root().toString(), Json.write(source)),
                Map.of(),
                folder.log("agents")));
    }

    void approveNodes(WamApi wam) {
        nodes.forEach((url, child) -> child.awaitReady(() -> DemoEnrolment.approve(wam, url), START_TIMEOUT));
        removeNodeKeys();
    }

    void keyAgents(int shiftWeeks, Map<String, String> keys) {
        progress.accept(String.format(Locale.ROOT, "Connecting %,d gateways", keys.size()));
        writeSecret(folder.agentPlan(), Json.write(new DemoAgents.Plan(shiftWeeks, List.copyOf(nodes.keySet()), keys)));
    }

    void awaitEveryone(WamApi wam, int prosumers) {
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
                        START_TIMEOUT);
    }

    String directions(String linkKey, boolean clearing) {
        return "The market is up at " + wamUrl
                + (clearing
                        ? " and clears the next interval every " + DemoEnrolment.REHEARSAL_SECONDS + " s."
                        : " with its bills.")
                + " Ctrl-C stops it. Try:\n"
                + "  curl -H \"Authorization: Bearer $(cat '" + folder.operatorKey() + "')\" " + wamUrl
                + (clearing ? "/api/v1/clearings" : "/api/v1/ledger")
                + "\n\nThe dashboard, signed in until the next run:\n  " + wamUrl + "/#key=" + linkKey;
    }

    private static List<String> listening(int port, String... more) {
        return Stream.concat(Stream.of("--server.address=127.0.0.1", "--server.port=" + port), Stream.of(more))
                .toList();
    }

    private static String url(int port) {
        return "http://127.0.0.1:" + port;
    }
}
