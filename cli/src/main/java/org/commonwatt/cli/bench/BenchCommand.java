package org.commonwatt.cli.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs benchmarks, and prints each figure beside its target. */
@Command(
        name = "bench",
        description = "Measure this machine against the performance targets.",
        footer = {
            "",
            "Examples:",
            "  commonwatt bench",
            "  commonwatt bench history",
            "  commonwatt bench settlement --members 50",
            "",
            "Exits with 1 if an answer is wrong or a target is missed. See docs/performance.md."
        })
public final class BenchCommand implements Callable<Integer> {
    private static final int MIN_MEMBERS = 10;
    private static final int MAX_MEMBERS = 100_000;

    @Parameters(
            paramLabel = "PART",
            completionCandidates = Parts.class,
            description = "Any of: ${COMPLETION-CANDIDATES}. Default: all.")
    private List<String> names = new ArrayList<>();

    @Option(
            names = "--members",
            paramLabel = "N",
            description = "The size of the two settlement parts. Default: ${DEFAULT-VALUE}.")
    private int members = SettlementPart.DEFAULT_MEMBERS;

    @Option(
            names = "--grid",
            paramLabel = "FILE",
            description = "The grid of the envelopes part. Default: a generated town of 2,940 buses.")
    private @Nullable Path gridFile;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        if (members < MIN_MEMBERS || members > MAX_MEMBERS) {
            throw new BadInputException(
                    "--members", "must be from " + MIN_MEMBERS + " to " + MAX_MEMBERS + ", not " + members);
        }
        List<Part> parts = Parts.named(names, members, gridFile);
        spec.commandLine().getOut().println(Machine.describe());
        boolean allMet = true;
        for (Part part : parts) {
            allMet &= run(part);
        }
        return allMet ? ExitCode.DONE : ExitCode.FAILED;
    }

    private boolean run(Part part) {
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        try (BenchContext bench = BenchContext.open(line -> err.println(part.name() + ": " + line))) {
            try {
                List<Figure> figures = part.run(bench);
                out.print("\n" + part.name() + ": " + part.title() + "\n" + FigureTable.of(figures));
                out.flush();
                return figures.stream().noneMatch(Figure::missed);
            } catch (WrongAnswerException e) {
                out.println("\n" + part.name() + ": wrong answer: " + e.getMessage());
                return false;
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Cannot run the benchmark '" + part.name() + "': " + e, e);
        }
    }
}
