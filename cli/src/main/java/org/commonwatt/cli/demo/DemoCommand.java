package org.commonwatt.cli.demo;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.internal.AlgorithmOptions;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.cli.result.OutcomeText;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.result.ResultFolder;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioFolder;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.cli.stack.Supervisor;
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

    @Mixin
    private AlgorithmOptions algorithmOptions;

    @Mixin
    private ReadOptions readOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        Settings settings = algorithmOptions.settings();
        ResultFolder folder = out == null ? null : ResultFolder.at(out);
        ScenarioSource source = new ScenarioSource(
                scenarioFolder == null ? null : scenarioFolder.toAbsolutePath().toString(), readOptions.tableOptions());
        try (ScenarioFolder input =
                scenarioFolder == null ? source.open() : ScenarioReader.open(scenarioFolder, source.options())) {
            return start(source, input, settings, folder);
        }
    }

    private int start(ScenarioSource source, ScenarioFolder input, Settings settings, @Nullable ResultFolder folder) {
        DemoEnrolment.check(input.scenario());
        Optional<Result> ruledOut =
                input.profiles() == null ? Result.ruledOut(input.scenario(), settings.algorithm()) : Optional.empty();
        if (ruledOut.isPresent()) {
            Optional.ofNullable(folder).ifPresent(to -> to.write(ruledOut.get()));
            spec.commandLine().getOut().print(OutcomeText.of(ruledOut.get()));
            return ExitCode.FAILED;
        }
        if (port != 0) {
            Ports.requireFree("--port", port);
        }
        try (Supervisor supervisor = new Supervisor()) {
            try {
                return run(supervisor, source, input, settings, folder);
            } catch (RuntimeException e) {
                if (supervisor.signalled()) {
                    return ExitCode.FAILED;
                }
                supervisor.requireRunning();
                throw e;
            }
        }
    }

    private int run(
            Supervisor supervisor,
            ScenarioSource source,
            ScenarioFolder input,
            Settings settings,
            @Nullable ResultFolder folder) {
        Scenario scenario = input.scenario();
        Profiles profiles = input.profiles();
        PrintWriter stdout = spec.commandLine().getOut();
        Consumer<String> progress = spec.commandLine().getErr()::println;
        LocalStack stack = new LocalStack(supervisor, DemoFolder.at(data), progress);
        WamApi wam = stack.startServices(port == 0 ? Ports.free() : port, source);
        DemoEnrolment enrolment = new DemoEnrolment(wam, scenario);
        progress.accept(String.format(
                Locale.ROOT,
                "Enrolling %,d prosumers in %,d communities",
                scenario.prosumers().size(),
                scenario.members().size()));
        enrolment.enrolCommunities(settings);
        stack.keyNodes(enrolment::nodeKey);
        enrolment.enrolMembers();
        Map<String, String> keys = enrolment.gatewayKeys();
        stack.approveNodes(wam);
        ProfileTimes times = profiles == null ? null : ProfileTimes.free(profiles, wam);
        stack.keyAgents(times == null ? 0 : times.shiftWeeks(), keys);
        stack.awaitEveryone(wam, scenario.prosumers().size());

        DemoClearing clearing = new DemoClearing(wam, scenario, stack.folder(), supervisor, progress);
        DemoReplay.Ending ending = times == null
                ? clearOnce(clearing, folder)
                : new DemoReplay(wam, times, clearing, progress).run(settings.algorithm(), folder);
        clearing.stopReports();
        if (!exit) {
            enrolment.keepClearing();
        }
        stdout.print(ending.text());
        stdout.println();
        stdout.println(exit ? "The history is kept in " + data : stack.directions(enrolment.linkKey()));
        stdout.flush();
        if (!exit) {
            supervisor.stayUp();
        }
        return ending.done() ? ExitCode.DONE : ExitCode.FAILED;
    }

    private static DemoReplay.Ending clearOnce(DemoClearing clearing, @Nullable ResultFolder folder) {
        Result result = clearing.clear();
        if (folder != null) {
            clearing.write(result, folder);
        }
        return new DemoReplay.Ending(OutcomeText.of(result), result.cleared());
    }
}
