package org.commonwatt.cli.demo;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.ToIntFunction;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.cli.internal.AlgorithmOptions;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.cli.internal.MeterLayoutFlags;
import org.commonwatt.cli.result.OutcomeText;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.result.ResultFolder;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioFolder;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.cli.scenario.internal.ScenarioGridFile;
import org.commonwatt.cli.scenario.internal.ScenarioListing;
import org.commonwatt.cli.settle.internal.BillsFolder;
import org.commonwatt.cli.settle.internal.MeteredScenario;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.cli.stack.Supervisor;
import org.commonwatt.market.BadInputException;
import org.commonwatt.mechanism.Settings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Clears a scenario on the real system. */
@Command(
        name = "demo",
        description =
                "Start PostgreSQL, a WAM, two LAM nodes and agents on this machine, and clear a scenario over HTTP.",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  commonwatt demo",
            "  commonwatt demo my-scenario --out result --exit",
            "  commonwatt demo my-scenario --basis metered --out bills --exit",
            "  commonwatt demo --port 9090 --data my-data"
        })
public final class DemoCommand implements Callable<Integer> {
    @Parameters(
            arity = "0..1",
            paramLabel = "SCENARIO",
            description = "A scenario folder. Default: the IEEE 123-bus case, with 11,250 prosumers.")
    private @Nullable Path scenarioFolder;

    @Option(
            names = "--port",
            paramLabel = "N",
            description = "The WAM's port on 127.0.0.1; 0 for any free one. Default: ${DEFAULT-VALUE}.")
    private int port = 8080;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keeps the database, keys and logs from one run to the next. Default: ${DEFAULT-VALUE}.")
    private Path data = Path.of("commonwatt-data", "demo");

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Write the result folder, with the clearing's audit export.")
    private @Nullable Path out;

    @Option(
            names = "--exit",
            description = "Stop after the first clearing, or after replaying and settling the profiles.")
    private boolean exit;

    @Option(
            names = "--basis",
            paramLabel = "BASIS",
            description = "Bill the scenario's readings.csv on this basis, as settle does: ${COMPLETION-CANDIDATES}.")
    private @Nullable Basis basis;

    @Mixin
    private AlgorithmOptions algorithmOptions;

    @Mixin
    private ReadOptions readOptions;

    @Mixin
    private MeterLayoutFlags meterFlags;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        Settings settings = algorithmOptions.settings();
        ResultFolder folder = out == null ? null : ResultFolder.at(out);
        ScenarioSource source = new ScenarioSource(
                scenarioFolder == null ? null : scenarioFolder.toAbsolutePath().toString(),
                readOptions.tableOptions(),
                basis != null);
        if (scenarioFolder != null) {
            ScenarioGridFile.warnNotApplied(scenarioFolder, "demo", this::progress);
        }
        if (basis != null) {
            return bill(source, basis, settings);
        }
        try (ScenarioFolder input =
                scenarioFolder == null ? source.open() : ScenarioReader.open(scenarioFolder, source.options())) {
            if (scenarioFolder != null) {
                ScenarioListing.warn(scenarioFolder, input.scenario().market(), this::progress);
                ScenarioReader.readings(scenarioFolder)
                        .ifPresent(file -> progress(file.name() + " is not used; to bill it, give --basis metered"));
            }
            return clear(source, input, settings, folder);
        }
    }

    private int bill(ScenarioSource source, Basis on, Settings settings) {
        if (scenarioFolder == null) {
            throw new BadInputException("--basis", "needs a SCENARIO with a readings.csv");
        }
        if (out != null) {
            BillsFolder.at(out);
        }
        try (MeteredScenario input =
                MeteredScenario.open(scenarioFolder, source.options(), meterFlags.options(source.options()), on)) {
            ScenarioListing.warn(scenarioFolder, input.scenario().market(), this::progress);
            DemoEnrolment.check(input.scenario());
            Profiles profiles = input.folder().profiles();
            return supervised(supervisor -> {
                DemoMarket market = new DemoMarket(
                        supervisor, data, port, profiles == null ? null : source, input.scenario(), on, this::progress);
                market.enrol(settings, profiles != null);
                if (profiles != null) {
                    market.connectAgents(0);
                }
                return finish(
                        supervisor,
                        market,
                        new DemoBilling(market.wam(), input, on, this::progress)
                                .run(market.clearing(), settings.algorithm(), out));
            });
        }
    }

    private int clear(ScenarioSource source, ScenarioFolder input, Settings settings, @Nullable ResultFolder folder) {
        Scenario scenario = input.scenario();
        Profiles profiles = input.profiles();
        DemoEnrolment.check(scenario);
        if (profiles == null) {
            // Refuses dated prices, for which one interval has no time.
            scenario.prosumers().forEach(scenario::termsOf);
            Optional<Result> ruledOut = Result.ruledOut(scenario, settings.algorithm());
            if (ruledOut.isPresent()) {
                Optional.ofNullable(folder).ifPresent(to -> to.write(ruledOut.get()));
                spec.commandLine().getOut().print(OutcomeText.of(ruledOut.get()));
                return ExitCode.FAILED;
            }
        }
        return supervised(supervisor -> {
            DemoMarket market = new DemoMarket(supervisor, data, port, source, scenario, null, this::progress);
            market.enrol(settings, true);
            ProfileTimes times = profiles == null ? null : ProfileTimes.free(profiles, market.wam());
            market.connectAgents(times == null ? 0 : times.shiftWeeks());
            return finish(
                    supervisor,
                    market,
                    times == null
                            ? clearOnce(market.clearing(), folder)
                            : new DemoReplay(market.wam(), times, market.clearing(), this::progress)
                                    .run(settings.algorithm(), folder));
        });
    }

    private int supervised(ToIntFunction<Supervisor> run) {
        if (port != 0) {
            Ports.requireFree("--port", port);
        }
        try (Supervisor supervisor = new Supervisor()) {
            try {
                return run.applyAsInt(supervisor);
            } catch (RuntimeException e) {
                if (supervisor.signalled()) {
                    return ExitCode.FAILED;
                }
                supervisor.requireRunning();
                throw e;
            }
        }
    }

    private int finish(Supervisor supervisor, DemoMarket market, DemoReplay.Ending ending) {
        market.clearing().stopReports();
        String last = exit ? "The history is kept in " + market.folder() : market.keepOpen();
        PrintWriter stdout = spec.commandLine().getOut();
        stdout.print(ending.text());
        stdout.println();
        stdout.println(last);
        stdout.flush();
        if (!exit) {
            supervisor.stayUp();
        }
        return ending.done() ? ExitCode.DONE : ExitCode.FAILED;
    }

    private void progress(String line) {
        spec.commandLine().getErr().println(line);
    }

    private static DemoReplay.Ending clearOnce(DemoClearing clearing, @Nullable ResultFolder folder) {
        Result result = clearing.clear();
        if (folder != null) {
            clearing.write(result, folder);
        }
        return new DemoReplay.Ending(OutcomeText.of(result), result.cleared());
    }
}
