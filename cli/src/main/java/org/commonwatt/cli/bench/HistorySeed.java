package org.commonwatt.cli.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Random;
import org.commonwatt.cli.demo.DemoCommand;
import org.commonwatt.cli.internal.CommandRunner;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.cli.stack.StackException;
import org.commonwatt.table.TableWriter;
import picocli.CommandLine;

/** The first hours of a year, cleared for real by {@code demo}: communities along one feeder with limited lines. */
final class HistorySeed {
    static final Instant START = Instant.parse("2025-01-01T00:00:00Z");
    static final Duration INTERVAL = Duration.ofMinutes(15);
    static final int CLEARINGS = 12;
    static final int COMMUNITIES = 20;
    static final int HOMES_EACH = 25;

    private HistorySeed() {}

    /** Gives the demo's data folder, with all its processes stopped. */
    static Path clear(Path folder) throws IOException {
        Path scenario = Files.createDirectory(folder.resolve("scenario"));
        writeMarket(scenario);
        writeHomes(scenario);
        Path data = folder.resolve("data");
        StringWriter said = new StringWriter();
        PrintWriter to = new PrintWriter(said);
        CommandLine demo = new CommandLine(new DemoCommand());
        if (CommandRunner.run(demo, to, to, scenario.toString(), "--data", data.toString(), "--port", "0", "--exit")
                != ExitCode.DONE) {
            throw new StackException("The first clearings failed:\n" + said);
        }
        return data;
    }

    private static void writeMarket(Path scenario) throws IOException {
        Files.writeString(scenario.resolve("market.json"), """
                {"name": "history", "currency": "EUR", "intervalMinutes": 15, "rootBus": "0",
                 "utility": {"buyPrice": 0.3, "sellPrice": 0.08}}
                """);
        try (TableWriter lines = TableWriter.create(scenario.resolve("lines.csv"), "from_bus", "to_bus", "limit_kw");
                TableWriter communities = TableWriter.create(scenario.resolve("communities.csv"), "community", "bus")) {
            for (int bus = 1; bus <= COMMUNITIES; bus++) {
                lines.row(bus - 1, bus, 60);
                communities.row("c" + bus, bus);
            }
        }
    }

    private static void writeHomes(Path scenario) throws IOException {
        Random random = new Random(1);
        try (TableWriter homes = TableWriter.create(
                        scenario.resolve("prosumers.csv"),
                        "prosumer",
                        "community",
                        "demand_kw",
                        "min_generation_kw",
                        "max_generation_kw",
                        "cost_linear",
                        "cost_quadratic");
                TableWriter profiles = TableWriter.create(
                        scenario.resolve("profiles.csv"), "time", "prosumer", "demand_kw", "max_generation_kw")) {
            for (int home = 0; home < COMMUNITIES * HOMES_EACH; home++) {
                int bus = 1 + home / HOMES_EACH;
                String id = "home-" + home;
                homes.row(id, "c" + bus, 1, 0, 1, 0.1, 0.02);
                for (int k = 0; k < CLEARINGS; k++) {
                    // The far end has the generators, so that lines congest and prices differ.
                    profiles.row(startOf(k).toString(), id, 3 * random.nextDouble(), 0.4 * bus * random.nextDouble());
                }
            }
        }
    }

    static Instant startOf(int interval) {
        return START.plus(INTERVAL.multipliedBy(interval));
    }
}
