package org.commonwatt.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.commonwatt.cli.result.OutcomeText;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.result.ResultFolder;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Settings;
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
            "  commonwatt clear my-scenario --out result --algorithm paper --preset published",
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

    @Mixin
    private AlgorithmOptions algorithmOptions;

    @Mixin
    private ReadOptions readOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        Settings settings = algorithmOptions.settings();
        ResultFolder folder = ResultFolder.at(out);
        Scenario scenario = ScenarioReader.read(scenarioFolder, readOptions.tableOptions());

        Result result = Result.clear(scenario, settings, round -> {
            if (settings.algorithm() == Algorithm.PAPER) {
                RoundProgress.of(round.number(), round.prices().balancePrice(), round.residuals())
                        .ifPresent(spec.commandLine().getErr()::println);
            }
        });
        folder.write(result);
        spec.commandLine().getOut().print(OutcomeText.of(result));
        return result.cleared() ? ExitCode.DONE : ExitCode.FAILED;
    }
}
