package org.commonwatt.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Position;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.registry.Network;
import org.commonwatt.wire.Json;
import tools.jackson.databind.JsonNode;

/** Clears one interval after another on a {@link LiveStack}, and compares each with a clearing in this process. */
final class LiveClearings {
    private static final Duration POLL = Duration.ofMillis(5);
    private static final Duration TIMEOUT = Duration.ofMinutes(10);

    /** A change to the registry reaches the nodes within this time. */
    private static final Duration HEARTBEAT = Duration.ofMillis(1200);

    private static final double PRICE_TOLERANCE = 1e-6;
    private static final double RELATIVE_COST_TOLERANCE = 1e-6;

    private final LiveStack stack;
    private final Map<Double, Optimum> optimaByDemand = new HashMap<>();
    private int interval;
    private boolean spur;

    /**
     * Both times count from the operator's request.
     *
     * @param seconds until the outcome was signed and written
     * @param deliveredSeconds until the last agent had checked its award
     */
    record Timing(double seconds, double deliveredSeconds, int exchanges) {}

    private record Optimum(double cost, List<Position> communities) {}

    LiveClearings(LiveStack stack) {
        this.stack = stack;
    }

    static Samples samples(List<Timing> timings, ToDoubleFunction<Timing> measure) {
        return Samples.of(timings.stream().mapToDouble(measure).toArray());
    }

    List<Timing> clear(int count) {
        return IntStream.range(0, count).mapToObj(k -> clear()).toList();
    }

    /** Throws {@link WrongAnswerException} unless the result is optimal and every prosumer has a sound award. */
    Timing clear() {
        Scenario scenario = stack.scenario();
        Instant start = LiveMarket.startOf(scenario, interval++);
        Optimum optimum =
                optimaByDemand.computeIfAbsent(LiveMarket.demandFactor(start, scenario.intervalMinutes()), this::solve);
        WamApi wam = stack.wam().api();
        Instant asked = Instant.now();
        long id = wam.send("POST", "/clearings", Map.of("intervalStart", start))
                .get("id")
                .asLong();
        LiveAgents.Report report = awaitReport(id);
        JsonNode detail = wam.get("/clearings/" + id);
        check(detail, report, optimum);
        return new Timing(
                seconds(asked, Instant.parse(detail.get("finishedAt").asString())),
                seconds(asked, report.lastTaken()),
                detail.get("exchanges").asInt());
    }

    /** Adds or removes a line to an empty bus first. That changes no result, but the last prices no longer fit. */
    Timing clearWithNoStart() {
        Market market = stack.scenario().market();
        List<Line> lines = new ArrayList<>(market.lines());
        spur = !spur;
        if (spur) {
            Line first = lines.get(0);
            lines.add(new Line(first.fromBus(), "empty-bus", first.limitKw(), first.reactance()));
        }
        stack.wam().api().send("PUT", "/market/network", new Network(market.root(), lines, market.constraints()));
        LockSupport.parkNanos(HEARTBEAT.toNanos());
        return clear();
    }

    private Optimum solve(double demandFactor) {
        Result result =
                Result.clear(LiveMarket.moved(stack.scenario(), demandFactor), Settings.defaults(), round -> {});
        WrongAnswerException.requireEqual(
                "the status in process", result.outcome().status(), Status.CLEARED);
        return new Optimum(result.totalCost(), result.outcome().communities());
    }

    private void check(JsonNode detail, LiveAgents.Report report, Optimum optimum) {
        WrongAnswerException.requireEqual("the status", detail.get("status").asString(), Status.CLEARED.toString());
        WrongAnswerException.requireEqual(
                "the number left out", detail.get("exclusionCount").asInt(), 0);
        WrongAnswerException.requireEqual("the number of sound awards", report.awards(), report.prosumers());
        WrongAnswerException.requireClose(
                "the total cost",
                report.costPerHour() * stack.scenario().hours(),
                optimum.cost(),
                RELATIVE_COST_TOLERANCE * Math.abs(optimum.cost()));
        Map<String, Double> prices = new HashMap<>();
        detail.get("communities")
                .forEach(one -> prices.put(
                        one.get("community").asString(), one.get("sharingPrice").asDouble()));
        for (Position position : optimum.communities()) {
            WrongAnswerException.requireClose(
                    "the sharing price of " + position.community(),
                    prices.getOrDefault(position.community(), Double.NaN),
                    position.sharingPrice(),
                    PRICE_TOLERANCE);
        }
    }

    /** Watches a file and not the WAM, so that the watching adds nothing to what is measured. */
    private LiveAgents.Report awaitReport(long id) {
        Path file = LiveAgents.reportFile(stack.folder(), id);
        for (long waits = TIMEOUT.dividedBy(POLL); waits > 0 && !Files.exists(file); waits--) {
            stack.bench().supervisor().requireRunning();
            LockSupport.parkNanos(POLL.toNanos());
        }
        try {
            return Json.read(Files.readAllBytes(file), LiveAgents.Report.class);
        } catch (IOException e) {
            throw new WrongAnswerException("not every agent has the outcome of clearing " + id + ": " + e);
        }
    }

    private static double seconds(Instant from, Instant to) {
        return Duration.between(from, to).toNanos() / 1e9;
    }
}
