package org.commonwatt.cli.generate;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.cli.output.OutputFolder;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.grid.internal.GridFile;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Writes a scenario into a new or empty folder. */
@Command(
        name = "scenario",
        description = "Write a small scenario to edit, the paper's case at any size, or that of a grid file.",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  commonwatt scenario --out my-scenario",
            "  commonwatt scenario --out large --paper --seed 7 --scale 10",
            "  commonwatt scenario --out feeder --from-grid feeder.m",
            "",
            "The files are described in docs/files.md, and the paper's case in docs/studies.md."
        })
public final class ScenarioCommand implements Callable<Integer> {
    /** A copy of the feeder holds about 1.4 MB; the rest is room for the collector. */
    private static final long HEAP_BYTES_PER_COPY = 2_500_000;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "A new or empty folder.")
    private Path out;

    @Option(names = "--paper", description = "Draw the paper's case: 123 communities and 11,250 prosumers.")
    private boolean paper;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "With --paper: the same seed gives the same files. Default: 1.")
    private @Nullable Long seed;

    @Option(
            names = "--scale",
            paramLabel = "K",
            description = "With --paper: copies of the feeder under one root. Default: 1.")
    private @Nullable Integer scale;

    @Option(
            names = "--from-grid",
            paramLabel = "FILE",
            description = "A MATPOWER or pandapower file, whose loads and generators become prosumers.")
    private @Nullable Path gridFile;

    @Option(
            names = "--elasticity",
            paramLabel = "A",
            description = "With --from-grid: for every community. Default: one that suits each community's size.")
    private @Nullable Double elasticity;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        BadInputException.throwIfAny(faults());
        OutputFolder folder = OutputFolder.at(out);
        List<Path> entries = folder.entries();
        if (!entries.isEmpty()) {
            throw folder.refusal("already holds " + entries.get(0).getFileName() + "; name a new or empty folder");
        }
        PrintWriter printed = spec.commandLine().getOut();
        if (paper) {
            Scenario scenario =
                    PaperCase.generate(Objects.requireNonNullElse(seed, 1L), Objects.requireNonNullElse(scale, 1));
            folder.write(ScenarioFiles.MARKET, draft -> ScenarioFiles.writePaperCase(scenario, draft));
            printSize(scenario);
        } else if (gridFile != null) {
            InputFile file = InputFile.of(gridFile);
            String name = String.valueOf(gridFile.getFileName()).replaceFirst("(?<=.)\\.\\w+$", "");
            GridScenario made = new GridScenario(name.strip(), GridFile.read(file), elasticity);
            folder.write(ScenarioFiles.MARKET, draft -> ScenarioFiles.writeGridCase(made.scenario(), file, draft));
            printSize(made.scenario());
            made.notes().forEach(printed::println);
        } else {
            folder.write(ScenarioFiles.MARKET, ScenarioFiles::writeStarter);
            printed.println("Wrote a starter scenario to " + out + ". Its README.txt says what to edit.");
        }
        return ExitCode.DONE;
    }

    private void printSize(Scenario scenario) {
        spec.commandLine()
                .getOut()
                .printf(
                        Locale.ROOT,
                        "Wrote %,d communities and %,d prosumers to %s.%n",
                        scenario.members().size(),
                        scenario.members().values().stream()
                                .mapToLong(List::size)
                                .sum(),
                        out);
    }

    private List<Fault> faults() {
        List<Fault> faults = new ArrayList<>();
        if (paper && gridFile != null) {
            faults.add(new Fault("--from-grid", "cannot go with --paper, which has its own network"));
        }
        if (elasticity != null && gridFile == null) {
            faults.add(new Fault("--elasticity", "needs --from-grid"));
        } else if (elasticity != null && !(elasticity > 0 && Double.isFinite(elasticity))) {
            faults.add(new Fault("--elasticity", "must be above 0, not " + elasticity));
        }
        if (!paper && seed != null) {
            faults.add(new Fault("--seed", "needs --paper; the starter scenario is not random"));
        }
        if (scale == null) {
            return faults;
        }
        if (!paper) {
            faults.add(new Fault("--scale", "needs --paper; the starter scenario has one size"));
        } else if (scale < 1) {
            faults.add(new Fault("--scale", "must be 1 or more, not " + scale));
        } else if (scale * HEAP_BYTES_PER_COPY > Runtime.getRuntime().maxMemory()) {
            faults.add(new Fault(
                    "--scale",
                    scale + " needs more memory than Java was given; set JAVA_OPTS=-Xmx"
                            + (scale * HEAP_BYTES_PER_COPY / 1_000_000_000 + 1) + "g or choose a smaller scale"));
        }
        return faults;
    }
}
