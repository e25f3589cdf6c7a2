package org.commonwatt.cli;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicReference;
import org.commonwatt.cli.grid.internal.EnvelopeClearing;
import org.commonwatt.cli.result.OutcomeText;
import org.commonwatt.cli.result.PeriodResult;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.result.ResultFolder;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioFolder;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.cli.scenario.internal.ScenarioListing;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Start;
import org.jspecify.annotations.Nullable;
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
            "With a profiles.csv, every interval in it is cleared.",
            "With a grid.m or grid.json, each member stays inside an operating envelope.",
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

    private final ElasticityWarning elasticity = new ElasticityWarning();

    @Override
    public Integer call() {
        Settings settings = algorithmOptions.settings();
        ResultFolder folder = ResultFolder.at(out);
        try (ScenarioFolder input = ScenarioReader.open(scenarioFolder, readOptions.tableOptions());
                EnvelopeClearing envelopes = EnvelopeClearing.open(
                        scenarioFolder,
                        input.scenario(),
                        readOptions.tableOptions(),
                        spec.commandLine().getErr()::println)) {
            ScenarioListing.warn(
                    scenarioFolder,
                    input.scenario().market(),
                    spec.commandLine().getErr()::println);
            Profiles profiles = input.profiles();
            return profiles == null
                    ? clearOne(input.scenario(), settings, envelopes, folder.withGridTables(envelopes::writeTo))
                    : clearAll(profiles, settings, envelopes, folder.withGridTables(envelopes::writeTo));
        }
    }

    private int clearAll(Profiles profiles, Settings settings, EnvelopeClearing envelopes, ResultFolder folder) {
        AtomicReference<@Nullable Start> start = new AtomicReference<>();
        PeriodResult period = PeriodResult.of(profiles.base(), settings.algorithm(), folder, sink -> {
            profiles.forEach(spec.commandLine().getErr()::println, (interval, scenario) -> {
                Result result = envelopes.clear(
                        Profiles.text(interval.start(), scenario.timeZone()),
                        scenario,
                        narrowed -> Result.clearAfter(start.get(), narrowed, settings));
                elasticity.check(result, spec.commandLine().getErr()::println);
                if (result.cleared()) {
                    start.set(result.outcome().asStart());
                }
                sink.accept(interval.start(), result);
            });
            return null;
        });
        spec.commandLine().getOut().print(period.text() + envelopes.text());
        noteForecasts();
        return period.allCleared() ? ExitCode.DONE : ExitCode.FAILED;
    }

    private void noteForecasts() {
        spec.commandLine()
                .getOut()
                .printf(
                        "%nAny saving here assumes perfect forecasts. For what members keep on their meters, see 'commonwatt settle'.%n");
    }

    private int clearOne(Scenario scenario, Settings settings, EnvelopeClearing envelopes, ResultFolder folder) {
        Result result = envelopes.clear(
                "",
                scenario,
                narrowed -> Result.clear(narrowed, settings, round -> {
                    if (settings.algorithm() == Algorithm.PAPER) {
                        RoundProgress.of(round.number(), round.prices().balancePrice(), round.residuals())
                                .ifPresent(spec.commandLine().getErr()::println);
                    }
                }));
        elasticity.check(result, spec.commandLine().getErr()::println);
        folder.write(result);
        spec.commandLine().getOut().print(OutcomeText.of(result) + envelopes.text());
        if (result.cleared()) {
            noteForecasts();
        }
        return result.cleared() ? ExitCode.DONE : ExitCode.FAILED;
    }
}
