package org.commonwatt.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** How long the paper's case takes over HTTP, with one gateway a community. */
final class HttpPart implements Part {
    private static final int WARM_UPS = 8;
    private static final int RUNS = 5;

    @Override
    public String name() {
        return "http";
    }

    @Override
    public String title() {
        return "ieee123 over HTTP: PostgreSQL, a WAM, 2 nodes and 123 gateways, warm; demand moves by over 2% each time";
    }

    @Override
    public List<Figure> run(BenchContext bench) throws IOException {
        LiveStack stack = LiveStack.start(bench, LiveMarket.IEEE123, LiveStack.Layout.GATEWAYS);
        LiveClearings clearings = new LiveClearings(stack);
        List<Figure> figures = new ArrayList<>();
        try (LiveDatabase database = new LiveDatabase(stack)) {
            bench.progress().accept("Warming up");
            figures.add(Figure.of("First clearing, cold", clearings.clear().seconds(), "s"));
            clearings.clear(WARM_UPS - 1);
            LiveDatabase.Size before = database.size();
            figures.addAll(measure("From the last prices", 1, database, clearings::clear));
            List<Figure> stored = database.size().growthSince(before);
            figures.addAll(measure("With no start", 1, database, clearings::clearWithNoStart));

            bench.progress().accept("Slowing the network");
            Files.createFile(stack.folder().resolve(LiveAgents.SLOW));
            // Long polls that are already open still bypass the slow network.
            clearings.clear(1);
            String slow = ", " + SlowNetwork.ROUND_TRIP_MILLIS + " ms added";
            figures.addAll(measure("From the last prices" + slow, 2, database, clearings::clear));
            figures.addAll(measure("With no start" + slow, 2, database, clearings::clearWithNoStart));
            figures.addAll(stored);
        }
        return figures;
    }

    private static List<Figure> measure(
            String measure, double maxSeconds, LiveDatabase database, Supplier<LiveClearings.Timing> clear) {
        List<LiveClearings.Timing> timings = database.apart(RUNS, clear);
        return List.of(
                Figure.median(measure, LiveClearings.samples(timings, LiveClearings.Timing::seconds), "s")
                        .against(Target.atMost(maxSeconds)),
                Figure.median(
                        "  until every award is checked",
                        LiveClearings.samples(timings, LiveClearings.Timing::deliveredSeconds),
                        "s"),
                Figure.median("  exchanges", LiveClearings.samples(timings, LiveClearings.Timing::exchanges), ""));
    }
}
