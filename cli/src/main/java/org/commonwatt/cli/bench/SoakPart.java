package org.commonwatt.cli.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Looks for leaks of memory, threads and connections over many clearings. */
final class SoakPart implements Part {
    private static final int COMMUNITIES = 6;
    private static final int MEMBERS_EACH = 20;
    private static final int CLEARINGS = 500;

    /** After this many clearings the classes are loaded, and the pools and caches are full. */
    private static final int WARM_UP_CLEARINGS = 100;

    /** A leak of over 5 kB a clearing exceeds this. */
    private static final double SLACK_MB = 2;

    /** Pool sizes vary by a few. One thread or connection leaked in fifty clearings exceeds this. */
    private static final int SLACK_COUNT = 7;

    @Override
    public String name() {
        return "soak";
    }

    @Override
    public String title() {
        return CLEARINGS + " clearings in a row over HTTP: the first " + COMMUNITIES + " communities of ieee123, with "
                + MEMBERS_EACH + " prosumers each";
    }

    @Override
    public List<Figure> run(BenchContext bench) throws IOException {
        LiveStack stack =
                LiveStack.start(bench, LiveMarket.IEEE123.cutTo(COMMUNITIES, MEMBERS_EACH), LiveStack.Layout.GATEWAYS);
        LiveClearings clearings = new LiveClearings(stack);
        try (LiveDatabase database = new LiveDatabase(stack)) {
            bench.progress().accept("Clearings 1 to " + WARM_UP_CLEARINGS);
            clearings.clear(WARM_UP_CLEARINGS);
            LiveDatabase.Size size = database.size();
            long connections = database.connections();
            Map<String, JvmUsage> early = JvmUsage.of(stack);

            bench.progress().accept("On to " + CLEARINGS);
            List<LiveClearings.Timing> timings = clearings.clear(CLEARINGS - WARM_UP_CLEARINGS);
            List<Figure> figures = new ArrayList<>(database.size().growthSince(size));
            figures.add(Figure.median("A clearing", LiveClearings.samples(timings, one -> 1e3 * one.seconds()), "ms"));
            JvmUsage.of(stack).forEach((name, late) -> {
                JvmUsage before = Objects.requireNonNull(early.get(name));
                figures.add(flat(name + ": heap after a collection", before.heapMb(), late.heapMb(), SLACK_MB, "MB"));
                figures.add(flat(name + ": threads", before.threads(), late.threads()));
                figures.add(flat(name + ": sockets", before.sockets(), late.sockets()));
            });
            figures.add(flat("PostgreSQL: connections", connections, database.connections()));
            return figures;
        }
    }

    private static Figure flat(String measure, long early, long late) {
        return flat(measure, (double) early, (double) late, SLACK_COUNT, "");
    }

    private static Figure flat(String measure, double early, double late, double slack, String unit) {
        String spread = Figure.number(early) + " after " + WARM_UP_CLEARINGS + " clearings";
        return new Figure(measure, late, unit, spread, Target.atMost(early + slack));
    }
}
