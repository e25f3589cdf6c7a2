package org.commonwatt.cli.demo;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.commonwatt.agent.Agent;
import org.commonwatt.agent.AgentRuntime;
import org.commonwatt.agent.AgentSettings;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioFolder;
import org.commonwatt.market.Fault;
import org.commonwatt.wire.Json;

/** The agents' process of a demo: one gateway for each community. Only here are the private parameters used. */
final class DemoAgents {
    private static final Duration POLL = Duration.ofMillis(50);
    private static final Duration ENROLMENT_TIMEOUT = Duration.ofHours(6);

    /** {@code keys} holds the API key of each gateway, keyed by community. */
    record Plan(int shiftWeeks, List<String> nodes, Map<String, String> keys) {}

    /** How one gateway's prosumers run after one clearing, and which of the agent's checks failed. */
    record Report(long clearing, Map<String, Dispatch> dispatches, List<Fault> faults) {}

    private DemoAgents() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        DemoFolder folder = new DemoFolder(Path.of(args[0]));
        BiConsumer<CheckedOutcome, Map<String, Dispatch>> listener = (outcome, dispatches) -> report(
                folder.reports(), new Report(outcome.notice().outcome().clearing(), dispatches, outcome.faults()));
        try (ScenarioFolder input = Json.read(args[1], ScenarioSource.class).open();
                AgentRuntime runtime = new AgentRuntime(null)) {
            Plan plan = awaitPlan(folder.agentPlan());
            List<URI> nodes = plan.nodes().stream().map(URI::create).toList();
            Scenario base = input.scenario();
            Profiles profiles = input.profiles();
            Function<Instant, Scenario> scenarios = profiles == null
                    ? start -> base
                    : ProfileBidder.scenarios(new ProfileTimes(profiles, plan.shiftWeeks()));
            plan.keys()
                    .forEach((community, key) -> Agent.start(
                            runtime,
                            new AgentSettings(nodes, key),
                            new ProfileBidder(base, scenarios, community, listener)));
            new CountDownLatch(1).await();
        }
    }

    /** The keys come once the market is enrolled. If the demo fails before that, it stops this process. */
    private static Plan awaitPlan(Path file) throws IOException, InterruptedException {
        for (long waits = ENROLMENT_TIMEOUT.dividedBy(POLL); waits > 0 && !Files.exists(file); waits--) {
            Thread.sleep(POLL.toMillis());
        }
        Plan plan = Json.read(Files.readAllBytes(file), Plan.class);
        Files.delete(file);
        return plan;
    }

    private static synchronized void report(Path file, Report report) {
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
            out.write((Json.write(report) + "\n").getBytes(StandardCharsets.UTF_8));
        } catch (NoSuchFileException e) {
            // The demo has its result, and wants no more reports.
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
