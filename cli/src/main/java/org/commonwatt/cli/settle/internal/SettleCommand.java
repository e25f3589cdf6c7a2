package org.commonwatt.cli.settle.internal;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.cli.grid.internal.EnvelopeClearing;
import org.commonwatt.cli.internal.AlgorithmOptions;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.cli.internal.MeterLayoutFlags;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.internal.ScenarioGridFile;
import org.commonwatt.cli.scenario.internal.ScenarioListing;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.table.TableOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Bills a scenario's meter readings in this process. */
@Command(
        name = "settle",
        description = "Bill a scenario's meter readings with no servers, and show what each member saves.",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  commonwatt settle my-scenario --out bills",
            "  commonwatt settle my-scenario --basis balanced --out bills",
            "",
            "With a profiles.csv, the market first clears on those forecasts. The formats are in docs/files.md.",
            "Exit codes: 0 done, 1 an interval could not be billed, 2 bad input or usage."
        })
public final class SettleCommand implements Callable<Integer> {
    @Parameters(paramLabel = "SCENARIO", description = "A folder with at least market.json and readings.csv.")
    private Path scenarioFolder;

    @Option(
            names = "--basis",
            paramLabel = "BASIS",
            description = "What is billed as shared: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
    private Basis basis = Basis.METERED;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The folder for bills.csv. An earlier settlement in it is replaced.")
    private Path out;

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
        BillsFolder folder = BillsFolder.at(out);
        TableOptions tables = readOptions.tableOptions();
        try (MeteredScenario input = MeteredScenario.open(scenarioFolder, tables, meterFlags.options(tables), basis);
                EnvelopeClearing envelopes = envelopes(input, tables)) {
            ScenarioListing.warn(
                    scenarioFolder,
                    input.scenario().market(),
                    spec.commandLine().getErr()::println);
            Settlement settlement = new InProcessSettler(input, basis, settings, envelopes)
                    .settle(spec.commandLine().getErr()::println);
            folder.write(settlement, null, envelopes::writeTo);
            PrintWriter stdout = spec.commandLine().getOut();
            stdout.print(settlement.text());
            if (envelopes.hasGrid()) {
                stdout.printf(
                        "%nThe grid, on the forecasts of profiles.csv. Readings are billed as they are, and are not checked against it.");
                stdout.print(envelopes.text());
            }
            if (basis.billsAwards() && input.folder().profiles() == null) {
                stdout.printf("%nThere is no profiles.csv, so every award is zero.%n");
            }
            stdout.printf("%nEach member's bill: %s%n", out.resolve("bills.csv"));
            return settlement.isBilled() ? ExitCode.DONE : ExitCode.FAILED;
        }
    }

    private EnvelopeClearing envelopes(MeteredScenario input, TableOptions tables) {
        Consumer<String> warnings = spec.commandLine().getErr()::println;
        if (input.folder().profiles() == null) {
            ScenarioGridFile.warnNotApplied(scenarioFolder, "settle without a profiles.csv", warnings);
            return EnvelopeClearing.NONE;
        }
        return EnvelopeClearing.open(scenarioFolder, input.scenario(), tables, warnings);
    }
}
