package org.commonwatt.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.commonwatt.cli.stack.Child;

/** The whole of ieee123 with no gateway: every home holds a connection of its own. */
final class ConnectionsPart implements Part {
    private static final int NODES = 2;
    private static final int HEAP_MB = 512;
    private static final int WARM_RUNS = 3;

    /** Four JVMs share the cores, and their optimising compilers would take a quarter of them for minutes. */
    private static final String ONE_COMPILER = "-XX:TieredStopAtLevel=1";

    /** A collection in a JVM's log, as in {@code 300M->180M(512M)}. */
    private static final Pattern LEFT_MB = Pattern.compile("M->(\\d+)M\\(");

    @Override
    public String name() {
        return "connections";
    }

    @Override
    public String title() {
        return "ieee123 over HTTP, a connection and a key for each prosumer, " + NODES + " nodes with -Xmx" + HEAP_MB
                + "m";
    }

    @Override
    public List<Figure> run(BenchContext bench) throws IOException {
        Path logs = Files.createDirectory(bench.folder().resolve("gc"));
        List<String> nodeJvm = List.of(
                ONE_COMPILER,
                "-Xmx" + HEAP_MB + "m",
                "-XX:+ExitOnOutOfMemoryError",
                "-Xlog:gc:file=\"" + logs.resolve("%p.log") + "\"");
        // The homes' work would be spread over as many computers, so it should take little from the nodes.
        List<String> agentsJvm = List.of(ONE_COMPILER, "-XX:+UseParallelGC", "-Xms1g", "-Xmx2g");
        LiveStack stack = LiveStack.start(
                bench,
                LiveMarket.IEEE123,
                new LiveStack.Layout(false, NODES, List.of(ONE_COMPILER), nodeJvm, agentsJvm));
        LiveClearings clearings = new LiveClearings(stack);
        List<LiveClearings.Timing> timings = new ArrayList<>();
        for (int run = 0; run <= WARM_RUNS; run++) {
            LiveClearings.Timing timing = clearings.clear();
            bench.progress()
                    .accept("Cleared in " + Figure.number(timing.seconds()) + " s and " + timing.exchanges()
                            + " exchanges");
            timings.add(timing);
        }
        LiveClearings.Timing first = timings.remove(0);
        return List.of(
                Figure.of("First clearing: cold JVMs, no earlier prices", first.seconds(), "s")
                        .against(Target.atMost(30)),
                Figure.median("Later clearings", LiveClearings.samples(timings, LiveClearings.Timing::seconds), "s")
                        .against(Target.atMost(30)),
                Figure.median(
                        "The same, until every home has checked its award",
                        LiveClearings.samples(timings, LiveClearings.Timing::deliveredSeconds),
                        "s"),
                Figure.of("Most heap in use on a node after a collection", mostLeftMb(stack, logs), "MB")
                        .against(Target.atMost(HEAP_MB)));
    }

    private static int mostLeftMb(LiveStack stack, Path logs) throws IOException {
        StringBuilder text = new StringBuilder();
        for (Child node : stack.nodes()) {
            text.append(Files.readString(logs.resolve(node.pid() + ".log")));
        }
        return LEFT_MB.matcher(text)
                .results()
                .mapToInt(found -> Integer.parseInt(found.group(1)))
                .max()
                .orElseThrow(() -> new WrongAnswerException("the nodes logged no collection"));
    }
}
