package org.commonwatt.cli.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Grid;
import org.commonwatt.wire.Json;

/** The baseline: CVXOPT on the equivalent convex problem, with every private parameter in one place. */
record CentralQp(String python, BenchContext bench) {
    private static final String SCRIPT = "central_qp.py";

    /** Returns empty, and reports why, if no Python has CVXOPT. */
    static Optional<CentralQp> find(BenchContext bench) throws IOException {
        try (InputStream script = requireNonNull(CentralQp.class.getResourceAsStream("/bench/" + SCRIPT))) {
            Files.copy(script, bench.folder().resolve(SCRIPT));
        }
        Optional<CentralQp> solver = Stream.of("python3", "/usr/bin/python3")
                .map(python -> new CentralQp(python, bench))
                .filter(one -> one.run("-c", "import cvxopt").isPresent())
                .findFirst();
        bench.progress()
                .accept(
                        solver.isPresent()
                                ? "Timing the central solver"
                                : "No central solver is timed: that needs python3 with CVXOPT (Debian's python3-cvxopt)");
        return solver;
    }

    String name() {
        return "CVXOPT "
                + run("-c", "import cvxopt; print(cvxopt.__version__)")
                        .orElseThrow()
                        .get(0) + ", sparse";
    }

    /** Each solution must have this cost. */
    Samples millis(Scenario scenario, double costPerHour, int runs) {
        Path file = bench.folder().resolve("market.json");
        Json.mapper().writeValue(file, problem(scenario));
        List<String> lines = run(bench.folder().resolve(SCRIPT).toString(), file.toString(), Integer.toString(runs))
                .orElseThrow(() -> new WrongAnswerException("the central solver failed"));
        return Samples.of(lines.stream()
                .map(line -> line.split(" ", 2))
                .mapToDouble(words -> {
                    WrongAnswerException.requireClose(
                            "the central solver's cost", Double.parseDouble(words[1]), costPerHour, 1e-4 * costPerHour);
                    return 1000 * Double.parseDouble(words[0]);
                })
                .toArray());
    }

    private static Map<String, Object> problem(Scenario scenario) {
        Market market = scenario.market();
        Grid grid = new Grid(market);
        List<List<Prosumer>> members = List.copyOf(scenario.members().values());
        return Map.of(
                "utility", requireNonNull(market.utility()),
                "prosumers", scenario.prosumers(),
                "communities",
                        IntStream.range(0, members.size())
                                .flatMap(i -> members.get(i).stream().mapToInt(member -> i))
                                .toArray(),
                "elasticities",
                        market.communities().stream()
                                .mapToDouble(Community::elasticity)
                                .toArray(),
                "limits",
                        IntStream.range(0, grid.size())
                                .filter(k -> Double.isFinite(grid.upperKw(k)))
                                .mapToObj(k -> Map.of("factors", grid.factors(k), "limitKw", grid.upperKw(k)))
                                .toList());
    }

    /** Returns the output of the process, or empty if it failed. */
    private Optional<List<String>> run(String... arguments) {
        try {
            Path out = bench.folder().resolve("python.out");
            Process process = new ProcessBuilder(Stream.concat(Stream.of(python), Stream.of(arguments))
                            .toList())
                    .redirectOutput(out.toFile())
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            bench.supervisor().stopFirst(process::destroy);
            return process.waitFor(10, TimeUnit.MINUTES) && process.exitValue() == 0
                    ? Optional.of(Files.readAllLines(out))
                    : Optional.empty();
        } catch (IOException noPython) {
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }
}
