package org.commonwatt.cli.admin;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.prices.internal.PriceFile;
import org.commonwatt.prices.internal.PriceSummary;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wire.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The commands for files of day-ahead prices. */
@Command(
        name = "prices",
        description = "Check a file of day-ahead prices. 'tariff set --prices' imports one.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = PricesCommand.Check.class,
        footer = {"", "The guide is docs/prices.md."})
public final class PricesCommand {
    private PricesCommand() {}

    @Command(
            name = "check",
            description = "Show what a file holds and how it is understood, without a WAM.",
            sortOptions = false,
            abbreviateSynopsis = true,
            footerHeading = "%nExamples:%n",
            footer = {
                "  commonwatt prices check entsoe.xml --json",
                "  commonwatt prices check portal.csv --unit ct/kWh --time-zone Europe/Vienna"
            })
    static final class Check implements Callable<Integer> {
        @Parameters(paramLabel = "FILE", description = "From ENTSO-E, aWATTar, Octopus or Energy-Charts, or any table.")
        private Path file;

        @Mixin
        private PriceFlags reading;

        @Mixin
        private ReadOptions readOptions;

        @Option(names = "--json", description = "Print JSON in place of text.")
        private boolean json;

        @Spec
        private CommandSpec spec;

        @Override
        public Integer call() {
            TableOptions table = readOptions.tableOptions();
            PriceSummary summary =
                    PriceSummary.of(PriceFile.read(InputFile.of(file), reading.options(table), table.encoding(), null));
            spec.commandLine()
                    .getOut()
                    .println(json ? Json.write(summary) : text(summary).stripTrailing());
            return ExitCode.DONE;
        }
    }

    static String text(PriceSummary summary) {
        StringBuilder text = new StringBuilder("Read as " + summary.format() + ", with prices in " + summary.unit()
                + ". Times are in " + summary.timeZone() + ", and mark the " + summary.stamp() + ".\n");
        new TreeMap<>(summary.columns())
                .descendingMap()
                .forEach((role, column) -> text.append("  " + role + ": " + FaultList.quote(column) + "\n"));
        if (!summary.passedOver().isEmpty()) {
            text.append("Passed over: " + String.join("; ", summary.passedOver()) + ".\n");
        }
        text.append("Prices: " + summary.count() + ", from " + summary.from()
                + (summary.to() == null ? " on" : " to " + summary.to()) + ".\n");
        text.append("In " + Objects.requireNonNullElse(summary.currency(), "the market's currency") + " per kWh: mean "
                + number(summary.meanPerKwh()) + ", lowest " + number(summary.minPerKwh()) + ", highest "
                + number(summary.maxPerKwh()) + ".\n");
        summary.warnings().forEach(warning -> text.append("Warning: " + warning + "\n"));
        return text.toString();
    }

    private static String number(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(6))
                .stripTrailingZeros()
                .toPlainString();
    }
}
