package org.commonwatt.cli.demo;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.internal.RoundProgress;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.result.ResultFolder;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.stack.StackException;
import org.commonwatt.cli.stack.Supervisor;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Prices;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.history.ClearingDetail.CommunityResult;
import org.commonwatt.wam.history.ClearingDetail.ConstraintResult;
import org.commonwatt.wam.history.ClearingDetail.LineResult;
import org.commonwatt.wam.history.ClearingSummary;
import org.commonwatt.wam.history.RoundView;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Asks the WAM for a clearing, follows it, and joins its public result with the agents' private one. */
final class DemoClearing {
    private static final Duration POLL = Duration.ofMillis(200);
    private static final Duration REPLAY_POLL = Duration.ofMillis(10);
    private static final Duration REPORT_TIMEOUT = Duration.ofMinutes(2);

    private final WamApi wam;
    private final Scenario scenario;
    private final DemoFolder folder;
    private final Supervisor supervisor;
    private final Consumer<String> progress;
    private long id;
    private Duration poll = POLL;

    private record Tables(
            @Nullable Algorithm algorithm,
            List<CommunityResult> communities,
            List<LineResult> lines,
            List<ConstraintResult> constraints,
            List<Exclusion> exclusions) {}

    DemoClearing(WamApi wam, Scenario scenario, DemoFolder folder, Supervisor supervisor, Consumer<String> progress) {
        this.wam = wam;
        this.scenario = scenario;
        this.folder = folder;
        this.supervisor = supervisor;
        this.progress = progress;
    }

    Result clear() {
        id = wam.send("POST", "/clearings", null).get("id").asLong();
        progress.accept("Clearing " + id + " over HTTP");
        return result(scenario, follow());
    }

    /** One of many intervals, with its own values. Its rounds are not shown. */
    Result clear(Scenario values, Instant start) {
        poll = REPLAY_POLL;
        try {
            Files.writeString(folder.reports(), "");
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write " + folder.reports() + ": " + e, e);
        }
        id = wam.send("POST", "/clearings", Map.of("intervalStart", start))
                .get("id")
                .asLong();
        JsonNode detail;
        do {
            pause();
            detail = wam.get("/clearings/" + id);
        } while (detail.get("status").asString().equals(Status.RUNNING.toString()));
        return result(values, detail);
    }

    private Result result(Scenario values, JsonNode detail) {
        ClearingSummary summary = WamApi.as(detail, ClearingSummary.class);
        Tables tables = WamApi.as(detail, Tables.class);
        Map<String, Dispatch> dispatches = summary.status() == Status.CLEARED ? awaitDispatches() : Map.of();
        return new Result(
                values,
                Objects.requireNonNullElse(tables.algorithm(), Algorithm.FAST),
                outcome(summary, tables, dispatches),
                dispatches,
                Objects.requireNonNullElse(summary.clearingSeconds(), 0.0));
    }

    /** Always terminates, since the WAM gives every clearing an outcome by its deadline. */
    private JsonNode follow() {
        for (int shown = 0; ; pause()) {
            JsonNode detail = wam.get("/clearings/" + id);
            JsonNode page = wam.get("/clearings/" + id + "/rounds?limit=1000&cursor=" + shown);
            for (JsonNode json : page.get("items")) {
                RoundView round = WamApi.as(json, RoundView.class);
                shown = round.round();
                RoundProgress.of(shown, round.balancePrice(), round.residuals()).ifPresent(progress);
            }
            if (!detail.get("status").asString().equals(Status.RUNNING.toString())) {
                return detail;
            }
        }
    }

    private Map<String, Dispatch> awaitDispatches() {
        Map<String, Dispatch> dispatches = new HashMap<>();
        int prosumers = scenario.prosumers().size();
        for (long waits = REPORT_TIMEOUT.dividedBy(poll); waits > 0; waits--, pause()) {
            for (DemoAgents.Report report : reports()) {
                if (!report.faults().isEmpty()) {
                    throw new StackException(
                            "An agent refused its award: " + report.faults().get(0));
                }
                dispatches.putAll(report.dispatches());
            }
            if (dispatches.size() == prosumers) {
                return dispatches;
            }
        }
        throw new StackException("Only " + dispatches.size() + " of " + prosumers + " prosumers got their award; see "
                + folder.log("agents"));
    }

    private List<DemoAgents.Report> reports() {
        try {
            String text = new String(Files.readAllBytes(folder.reports()), StandardCharsets.UTF_8);
            return text.substring(0, text.lastIndexOf('\n') + 1)
                    .lines()
                    .map(line -> Json.read(line, DemoAgents.Report.class))
                    .filter(report -> report.clearing() == id)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot read " + folder.reports() + ": " + e, e);
        }
    }

    private Outcome outcome(ClearingSummary summary, Tables tables, Map<String, Dispatch> dispatches) {
        List<Position> positions = new ArrayList<>();
        List<Shares> shares = new ArrayList<>();
        for (CommunityResult one : tables.communities()) {
            positions.add(new Position(one.community(), one.basePrice(), one.sharingPrice(), one.netExportKw()));
            List<String> ids = requireNonNull(scenario.members().get(one.community())).stream()
                    .map(Prosumer::id)
                    .toList();
            shares.add(new Shares(
                    one.community(),
                    ids,
                    ids.stream()
                            .mapToDouble(prosumer ->
                                    requireNonNull(dispatches.get(prosumer)).sharedKw())
                            .toArray()));
        }
        double[] flowsKw = DoubleStream.concat(
                        tables.lines().stream().mapToDouble(LineResult::flowKw),
                        tables.constraints().stream().mapToDouble(ConstraintResult::flowKw))
                .toArray();
        double[] congestion = DoubleStream.concat(
                        tables.lines().stream().mapToDouble(LineResult::congestionPrice),
                        tables.constraints().stream().mapToDouble(ConstraintResult::congestionPrice))
                .toArray();
        return new Outcome(
                summary.status(),
                summary.reason(),
                summary.rounds(),
                summary.exchanges(),
                new Prices(Objects.requireNonNullElse(summary.balancePrice(), 0.0), congestion),
                positions,
                flowsKw,
                shares,
                tables.exclusions());
    }

    void write(Result result, ResultFolder out) {
        Path audit = download("/clearings/" + id + "/audit");
        out.write(result, audit);
        try {
            Files.deleteIfExists(audit);
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot remove " + audit + ": " + e, e);
        }
    }

    /** Fetches an audit export into a file, which the caller removes. */
    Path download(String path) {
        Path audit = folder.root().resolve("audit.jsonl");
        try (OutputStream file = Files.newOutputStream(audit)) {
            wam.download(path, file);
            return audit;
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot write " + audit + ": " + e, e);
        }
    }

    void stopReports() {
        try {
            Files.deleteIfExists(folder.reports());
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot remove " + folder.reports() + ": " + e, e);
        }
    }

    private void pause() {
        supervisor.requireRunning();
        java.util.concurrent.locks.LockSupport.parkNanos(poll.toNanos());
    }
}
