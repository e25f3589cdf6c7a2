package org.commonwatt.cli.compare;

import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioFolder;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.cli.scenario.internal.ScenarioGridFile;
import org.commonwatt.cli.scenario.internal.ScenarioListing;
import org.commonwatt.wire.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Prints what a scenario costs in each regime. */
@Command(
        name = "compare",
        description = "Compare a scenario's total cost in five regimes, and show who gets the saving.",
        sortOptions = false,
        footer = {
            "",
            "Regimes: SS self-sufficiency, LS local sharing, LO local optimum, WS wide-area sharing (the market),"
                    + " WO wide-area optimum. See docs/regimes.md.",
            "",
            "Examples:",
            "  commonwatt compare my-scenario",
            "  commonwatt compare my-scenario --json",
            "",
            "Exit codes: 0 every regime has a cost or has no solution, 1 one did not converge, 2 bad input or usage."
        })
public final class CompareCommand implements Callable<Integer> {
    @Parameters(paramLabel = "SCENARIO", description = "A folder with market.json, communities.csv and prosumers.csv.")
    private Path scenarioFolder;

    @Option(names = "--json", description = "Print only the five total costs, with null where there is no solution.")
    private boolean json;

    @Mixin
    private ReadOptions readOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        try (ScenarioFolder input = ScenarioReader.open(scenarioFolder, readOptions.tableOptions())) {
            ScenarioListing.warn(
                    scenarioFolder,
                    input.scenario().market(),
                    spec.commandLine().getErr()::println);
            ScenarioGridFile.warnNotApplied(
                    scenarioFolder, "compare", spec.commandLine().getErr()::println);
            Profiles profiles = input.profiles();
            return profiles == null
                    ? print(input.scenario(), 1, Comparison.of(input.scenario()))
                    : print(
                            input.scenario(),
                            profiles.size(),
                            Comparison.over(profiles, spec.commandLine().getErr()::println));
        }
    }

    private int print(Scenario scenario, int intervals, Comparison comparison) {
        boolean converged = true;
        for (Regime regime : Regime.values()) {
            if (comparison.verdict(regime) instanceof Verdict.NotConverged unknown) {
                spec.commandLine().getErr().println(regime + " did not converge: " + unknown.reason());
                converged = false;
            }
        }
        if (!json) {
            spec.commandLine().getOut().print(ComparisonText.of(scenario, intervals, comparison));
        } else if (converged) {
            // Otherwise nothing is printed: a number or a null would each claim what is not known.
            spec.commandLine().getOut().println(costsAsJson(comparison));
        }
        return converged ? ExitCode.DONE : ExitCode.FAILED;
    }

    private static String costsAsJson(Comparison comparison) {
        var costs = Json.mapper().createObjectNode();
        for (Regime regime : Regime.values()) {
            comparison
                    .solved(regime)
                    .ifPresentOrElse(
                            solved -> costs.put(regime.name(), solved.totalCost()), () -> costs.putNull(regime.name()));
        }
        return Json.write(costs);
    }
}
