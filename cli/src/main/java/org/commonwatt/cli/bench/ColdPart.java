package org.commonwatt.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.commonwatt.cli.generate.PaperCase;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.ScenarioReader;
import org.commonwatt.cli.stack.JavaProgram;
import org.commonwatt.mechanism.Settings;

/** The first clearing of a new JVM, which is what {@code clear} does. */
final class ColdPart implements Part {
    @Override
    public String name() {
        return "cold";
    }

    @Override
    public String title() {
        return "the first clearing in a new JVM with a 2 GB heap";
    }

    @Override
    public List<Figure> run(BenchContext bench) throws IOException {
        return List.of(
                Figure.median("clearingSeconds, ieee123", seconds(bench, 1, 7), "s")
                        .against(Target.atMost(0.4)),
                Figure.median("clearingSeconds, 1,125,000 prosumers", seconds(bench, 100, 3), "s")
                        .against(Target.atMost(10)));
    }

    private static Samples seconds(BenchContext bench, int scale, int runs) throws IOException {
        double[] seconds = new double[runs];
        for (int run = 0; run < runs; run++) {
            Path log = bench.folder().resolve(scale + "-" + run + ".log");
            bench.supervisor()
                    .start(new JavaProgram(
                            "a cold clearing",
                            List.of("-Xmx2g"),
                            ColdPart.class.getName(),
                            List.of(Integer.toString(scale)),
                            Map.of(),
                            log))
                    .awaitExit(Duration.ofMinutes(5));
            String said = Files.readString(log);
            seconds[run] = Double.parseDouble(said.lines()
                    .filter(line -> line.matches("\\d[\\d.E-]*"))
                    .findFirst()
                    .orElseThrow(() -> new WrongAnswerException(said)));
        }
        return Samples.of(seconds);
    }

    /** Prints the seconds, once the result has passed its check. */
    public static void main(String[] args) {
        int scale = Integer.parseInt(args[0]);
        Scenario scenario = scale == 1 ? ScenarioReader.bundled() : PaperCase.generate(1, scale);
        Result result = Result.clear(scenario, Settings.defaults(), round -> {});
        InProcess.check(scenario, result.outcome());
        System.out.println(result.clearingSeconds());
    }
}
