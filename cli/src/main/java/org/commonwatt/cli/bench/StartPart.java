package org.commonwatt.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.cli.stack.Child;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.keys.KeySpec;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wire.Json;
import tools.jackson.databind.JsonNode;

/** Measures how long the demo takes, and the memory of a home's agent. Both run through the launcher. */
final class StartPart implements Part {
    private static final int DEMOS = 3;
    private static final int CLEARINGS = 20;
    private static final Duration TIMEOUT = Duration.ofMinutes(5);
    private static final String HOME = "bench-home";

    @Override
    public String name() {
        return "start";
    }

    @Override
    public String title() {
        return "the demo of ieee123 on a new data folder, and one home's agent over " + CLEARINGS + " clearings";
    }

    @Override
    public List<Figure> run(BenchContext bench) throws IOException {
        double cost = Result.clear(ScenarioReader.bundled(), Settings.defaults(), round -> {})
                .totalCost();
        double[] seconds = new double[DEMOS];
        for (int run = 0; run < DEMOS; run++) {
            bench.progress().accept("Demo " + (run + 1) + " of " + DEMOS);
            seconds[run] = demoSeconds(bench, Files.createTempDirectory(bench.folder(), "demo"), cost);
        }
        List<Figure> figures = new ArrayList<>();
        figures.add(Figure.median("demo --exit, start to finish", Samples.of(seconds), "s")
                .against(Target.atMost(40)));
        if (Files.exists(Path.of("/proc/self/status"))) {
            figures.add(Figure.of("One home's agent, peak resident", agentMb(bench), "MB")
                    .against(Target.atMost(100)));
        } else {
            bench.progress().accept("The agent's memory is measured only on Linux");
        }
        return figures;
    }

    private static double demoSeconds(BenchContext bench, Path folder, double cost) throws IOException {
        Path out = folder.resolve("result");
        List<String> arguments = List.of(
                "demo",
                "--exit",
                "--port",
                "0",
                "--data",
                folder.resolve("data").toString(),
                "--out",
                out.toString());
        Path log = folder.resolve("demo.log");
        long startNanos = System.nanoTime();
        int exitCode =
                bench.supervisor().launch("the demo", arguments, Map.of(), log).awaitExit(TIMEOUT);
        double seconds = (System.nanoTime() - startNanos) / 1e9;
        if (exitCode != ExitCode.DONE) {
            throw new WrongAnswerException("the demo ended with exit code " + exitCode + ":\n" + Files.readString(log));
        }
        JsonNode summary = Json.mapper().readTree(Files.readString(out.resolve("summary.json")));
        WrongAnswerException.requireEqual(
                "the number left out", summary.path("exclusions").size(), 0);
        WrongAnswerException.requireClose(
                "the demo's total cost", summary.get("totalCost").asDouble(), cost, 1e-6 * cost);
        return seconds;
    }

    private static double agentMb(BenchContext bench) throws IOException {
        LiveStack stack = LiveStack.start(
                bench, LiveMarket.IEEE123.cutTo(1, 3), new LiveStack.Layout(true, 1, List.of(), List.of(), List.of()));
        WamApi wam = stack.wam().api();
        Path log = stack.folder().resolve("home.log");
        Child agent = startAgent(stack, log);
        int everyone = stack.scenario().prosumers().size() + 1;
        agent.awaitReady(() -> wam.get("/nodes").at("/items/0/connected").asInt() == everyone, TIMEOUT);
        for (int k = 1; k <= CLEARINGS; k++) {
            int asked = k;
            wam.send("POST", "/clearings", Map.of("intervalStart", LiveMarket.startOf(stack.scenario(), k)));
            agent.awaitReady(() -> outcomes(log).size() == asked, TIMEOUT);
        }
        for (JsonNode line : outcomes(log)) {
            if (line.hasNonNull("exclusion")
                    || !line.hasNonNull("sharingPrice")
                    || !line.path("failedChecks").isEmpty()) {
                throw new WrongAnswerException("the home has no sound award: " + line);
            }
        }
        String status = Files.readString(Path.of("/proc", Long.toString(agent.pid()), "status"));
        return Long.parseLong(status.replaceAll("(?s).*VmHWM:\\s*(\\d+).*", "$1")) * 1024 / 1e6;
    }

    private static Child startAgent(LiveStack stack, Path log) throws IOException {
        WamApi wam = stack.wam().api();
        String community = stack.scenario().market().communities().get(0).id();
        wam.send(
                "POST",
                "/communities/" + WamApi.encode(community) + "/members",
                Map.of("members", List.of(new MemberSpec(HOME, null))));
        String key = wam.send("POST", "/keys", new KeySpec(Role.PROSUMER, null, List.of(community), List.of(HOME)))
                .at("/items/0/key")
                .asString();
        Path home =
                Files.writeString(stack.folder().resolve("home.json"), "{\"demandKw\": 1.2, \"maxGenerationKw\": 4}");
        String node = wam.get("/nodes").at("/items/0/url").asString();
        List<String> arguments = List.of(
                "agent",
                "--node",
                node,
                "--state",
                stack.folder().resolve("state").toString(),
                home.toString());
        return stack.bench().supervisor().launch("the home's agent", arguments, Map.of("COMMONWATT_KEY", key), log);
    }

    private static List<JsonNode> outcomes(Path log) throws IOException {
        String text = Files.readString(log);
        return text.substring(0, text.lastIndexOf('\n') + 1)
                .lines()
                .filter(line -> line.startsWith("{"))
                .map(Json.mapper()::readTree)
                .toList();
    }
}
