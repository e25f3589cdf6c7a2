package org.commonwatt.cli.grid.internal;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.grid.internal.GridFile;
import org.commonwatt.grid.internal.PowerFlow;
import org.commonwatt.grid.internal.PowerFlow.BranchFlow;
import org.commonwatt.grid.internal.PowerGrid;
import org.commonwatt.grid.internal.Violation;
import org.commonwatt.table.InputFile;
import org.commonwatt.wire.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.databind.node.ObjectNode;

/** Prints the AC power flow of a grid file. */
@Command(
        name = "flow",
        description = "Run an AC power flow on a grid file, with its own loads and generators.",
        footer = {
            "",
            "Examples:",
            "  commonwatt grid flow feeder.m",
            "  commonwatt grid flow network.json --json",
            "",
            "Exits with 1 if the flow has no solution. See docs/grid.md."
        })
final class FlowCommand implements Callable<Integer> {
    private static final int MAX_LISTED = 10;

    @Parameters(paramLabel = "FILE", description = "A MATPOWER .m or pandapower .json file.")
    private Path file;

    @Option(names = "--json", description = "Print every voltage and branch, as JSON.")
    private boolean json;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        PowerGrid grid = GridFile.read(InputFile.of(file));
        PowerFlow flow = PowerFlow.of(grid);
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        if (!grid.unsupplied().isEmpty()) {
            err.printf(
                    Locale.ROOT,
                    "%s: no source supplies %,d of its buses, which are left out with all that is on them: %s%s%n",
                    file,
                    grid.unsupplied().size(),
                    grid.unsupplied().stream().limit(MAX_LISTED).collect(Collectors.joining(", ")),
                    grid.unsupplied().size() > MAX_LISTED ? ", ..." : "");
        }
        if (json) {
            out.println(Json.write(document(grid, flow)));
        } else if (flow.converged()) {
            summarise(flow, out);
        }
        if (!flow.converged()) {
            err.printf(
                    Locale.ROOT,
                    "%s: the power flow found no solution in %d iterations; at best, %.4g kVA was out of balance at bus %s."
                            + " The grid may be unable to carry this load, or the file's units may be wrong.%n",
                    file,
                    flow.iterations(),
                    flow.mismatchKva(),
                    flow.mismatchBus());
        }
        return flow.converged() ? ExitCode.DONE : ExitCode.FAILED;
    }

    private void summarise(PowerFlow flow, PrintWriter out) {
        out.printf(
                Locale.ROOT,
                "%s: converged in %d iterations, to a mismatch of %.1e kVA%n",
                file,
                flow.iterations(),
                flow.mismatchKva());
        SummaryText text = new SummaryText(MAX_LISTED);
        text.row(
                "Grid",
                String.format(
                        Locale.ROOT,
                        "%,d buses and %,d branches",
                        flow.voltagePu().size(),
                        flow.branches().size()));
        text.row("Losses", String.format(Locale.ROOT, "%,.3f kW", flow.lossesKw()));
        Map.Entry<String, Double> low = Collections.min(flow.voltagePu().entrySet(), Map.Entry.comparingByValue());
        Map.Entry<String, Double> high = Collections.max(flow.voltagePu().entrySet(), Map.Entry.comparingByValue());
        text.row(
                "Voltage",
                String.format(
                        Locale.ROOT,
                        "%.4f pu at bus %s to %.4f pu at bus %s",
                        low.getValue(),
                        low.getKey(),
                        high.getValue(),
                        high.getKey()));
        text.row(
                "Loading",
                flow.fullest()
                        .map(fullest -> String.format(
                                Locale.ROOT,
                                "up to %.1f%%, on %s",
                                100 * requireNonNull(fullest.loading()),
                                fullest.branch().label()))
                        .orElse("no branch has a rating"));
        text.row("Limits broken", Integer.toString(flow.violations().size()));
        text.list(flow.violations().stream().map(Violation::text).toList());
        out.print(text);
    }

    private static ObjectNode document(PowerGrid grid, PowerFlow flow) {
        ObjectNode root = Json.mapper().createObjectNode();
        root.put("status", flow.converged() ? "converged" : "no-solution");
        root.put("iterations", flow.iterations());
        root.put("mismatchKva", flow.mismatchKva());
        root.put("mismatchBus", flow.mismatchBus());
        grid.unsupplied().forEach(root.putArray("unsuppliedBuses")::add);
        if (flow.converged()) {
            root.put("lossesKw", flow.lossesKw());
            flow.voltagePu().forEach(root.putObject("voltagePu")::put);
            root.putArray("branches")
                    .addAll(flow.branches().stream().map(FlowCommand::document).toList());
            flow.violations().stream().map(Violation::text).forEach(root.putArray("violations")::add);
        }
        return root;
    }

    private static ObjectNode document(BranchFlow flow) {
        Double loading = flow.loading();
        return Json.mapper()
                .createObjectNode()
                .put("name", flow.branch().name())
                .put("fromBus", flow.branch().from().bus())
                .put("toBus", flow.branch().to().bus())
                .put("fromKw", flow.fromKva().re())
                .put("fromKvar", flow.fromKva().im())
                .put("toKw", flow.toKva().re())
                .put("toKvar", flow.toKva().im())
                .put("lossKw", flow.lossKw())
                .put("loadingPercent", loading == null ? null : Double.valueOf(100 * loading));
    }
}
