package org.commonwatt.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.cli.result.OutcomeText;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.result.ResultFolder;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.WideAreaMarket;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Clears a scenario in this process, with the same two loops that the services run. */
@Command(
        name = "clear",
        description = "Clear a scenario in one process, with no servers.",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  commonwatt clear my-scenario --out result",
            "  commonwatt clear my-scenario --out result --tolerance 0.0001 --decimal comma",
            "",
            "The formats of both folders are in docs/files.md."
        })
final class ClearCommand implements Callable<Integer> {
    @Parameters(paramLabel = "SCENARIO", description = "A folder with market.json, communities.csv and prosumers.csv.")
    private Path scenarioFolder;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The result folder. An earlier result in it is replaced.")
    private Path out;

    @Option(
            names = "--algorithm",
            paramLabel = "NAME",
            defaultValue = "fast",
            description = "One of: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
    private Algorithm algorithm;

    @Option(
            names = "--tolerance",
            paramLabel = "KW",
            description = "Stop when all residuals together are within this. Default: ${DEFAULT-VALUE}.")
    private double toleranceKw = Settings.DEFAULT_TOLERANCE_KW;

    @Mixin
    private ReadOptions readOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        Settings settings =
                switch (algorithm) {
                    case FAST -> Settings.fast(toleranceKw);
                };
        BadInputException.throwIfAny(settings.faults("").stream()
                .map(fault -> new Fault("--tolerance", fault.cause()))
                .toList());
        ResultFolder folder = ResultFolder.at(out);
        Scenario scenario = ScenarioReader.read(scenarioFolder, readOptions.tableOptions());

        long startNanos = System.nanoTime();
        Communities communities = new InProcessCommunities(scenario.market().utility(), settings, scenario.members());
        Outcome outcome = WideAreaMarket.clear(scenario.market(), settings, null, communities, round -> {});
        Result result = Result.of(scenario, algorithm, outcome, (System.nanoTime() - startNanos) / 1e9);

        folder.write(result);
        spec.commandLine().getOut().print(OutcomeText.of(result));
        return result.cleared() ? ExitCode.DONE : ExitCode.FAILED;
    }
}
