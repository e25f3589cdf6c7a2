package org.commonwatt.cli.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import org.commonwatt.cli.compare.Comparison;
import org.commonwatt.cli.internal.ExitCode;
import org.commonwatt.cli.output.OutputFolder;
import org.commonwatt.cli.scenario.ReadOptions;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.cli.scenario.internal.ScenarioGridFile;
import org.commonwatt.cli.scenario.internal.ScenarioListing;
import org.commonwatt.market.BadInputException;
import org.commonwatt.mechanism.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs the paper's experiments on a scenario, and writes the report. */
@Command(
        name = "study",
        description = "Repeat the paper's experiments on a scenario, as an HTML report with CSV files.",
        sortOptions = false,
        footer = {
            "",
            "Examples:",
            "  commonwatt study my-scenario --out study",
            "  commonwatt study my-scenario --out study --paper-rounds 2000",
            "",
            "The report's sections and files are described in docs/studies.md."
        })
public final class StudyCommand implements Callable<Integer> {
    private static final int MAX_PAPER_ROUNDS = 100_000;
    private static final double PAPER_TOLERANCE_KW = 0.005;
    private static final Set<String> FILES = Set.of(
            Report.FILE,
            "regimes.csv",
            "community-outcomes.csv",
            "elasticity-sweep.csv",
            "bid-curves.csv",
            "wam-convergence.csv",
            "lam-convergence.csv");

    @Parameters(paramLabel = "SCENARIO", description = "A folder with market.json, communities.csv and prosumers.csv.")
    private Path scenarioFolder;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "DIR",
            description = "The report's folder. An earlier study in it is replaced.")
    private Path out;

    @Option(
            names = "--paper-rounds",
            paramLabel = "N",
            defaultValue = "500",
            description = "Stop the paper's algorithm after this many rounds. Default: ${DEFAULT-VALUE}.")
    private int paperRounds;

    @Mixin
    private ReadOptions readOptions;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        if (paperRounds < 1 || paperRounds > MAX_PAPER_ROUNDS) {
            throw new BadInputException(
                    "--paper-rounds", "must be from 1 to " + MAX_PAPER_ROUNDS + ", not " + paperRounds);
        }
        OutputFolder folder = OutputFolder.at(out);
        checkContents(folder);
        Scenario scenario = ScenarioReader.read(scenarioFolder, readOptions.tableOptions());
        ScenarioListing.warn(
                scenarioFolder, scenario.market(), spec.commandLine().getErr()::println);
        ScenarioGridFile.warnNotApplied(
                scenarioFolder, "study", spec.commandLine().getErr()::println);
        scenario.prices().requirePlain("study");
        Progress progress = new Progress(spec.commandLine().getErr(), 7);
        progress.step("Clearing the market");
        StudyCase subject = StudyCase.of(scenario);
        String summary = String.format(
                Locale.ROOT,
                "Communities: %,d. Prosumers: %,d. Money is for one interval of %d minutes. The market %s",
                scenario.members().size(),
                scenario.prosumers().size(),
                scenario.intervalMinutes(),
                StudyCase.ending(subject.exact().outcome()));
        Report report = new Report("Study of " + scenario.name(), summary, sections(subject, progress));
        folder.write(Report.FILE, report::writeTo);
        spec.commandLine().getOut().println(summary);
        spec.commandLine().getOut().println("Report: " + out.resolve(Report.FILE));
        return subject.exact().cleared() ? ExitCode.DONE : ExitCode.FAILED;
    }

    private List<Section> sections(StudyCase subject, Progress progress) {
        Settings paper = Settings.paper(PAPER_TOLERANCE_KW).withMaxRounds(paperRounds);
        List<Section> sections = new ArrayList<>();
        progress.step("The five regimes");
        Comparison comparison = Comparison.of(subject.scenario());
        sections.add(RegimeCosts.of(subject, comparison));
        progress.step("Prices with and without the utility");
        sections.add(CommunityOutcomes.of(subject));
        progress.step("The elasticity sweep");
        sections.add(ElasticitySweep.of(subject, RegimeCosts.optimumCost(comparison), progress));
        progress.step("Bid curves");
        sections.add(BidCurves.of(subject));
        progress.step("Convergence of the wide-area market");
        sections.add(WamConvergence.of(subject, paper, progress));
        progress.step("Convergence of a local market");
        sections.add(LamConvergence.of(subject, paper));
        return sections;
    }

    private static void checkContents(OutputFolder folder) {
        List<Path> taken = folder.entries().stream()
                .filter(entry -> FILES.contains(entry.getFileName().toString().toLowerCase(Locale.ROOT)))
                .toList();
        boolean earlierStudy = taken.stream().anyMatch(entry -> entry.endsWith(Report.FILE) && Report.isReport(entry));
        for (Path entry : taken) {
            if (!earlierStudy || Files.isDirectory(entry)) {
                throw folder.refusal("its " + entry.getFileName()
                        + " is not part of an earlier study; move it or name another folder");
            }
        }
    }
}
