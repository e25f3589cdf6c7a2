package org.commonwatt.cli.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** What ten times the prosumers and communities cost over HTTP. */
final class HttpScalePart implements Part {
    private static final int SCALE = 10;
    private static final Target GROWTH = Target.atMost(12);

    private record Cost(Samples seconds, Samples exchanges, double heapMb, double peakResidentMb) {
        List<Figure> figures(String size) {
            return List.of(
                    Figure.median(size + " prosumers", seconds, "s"),
                    Figure.median("  exchanges", exchanges, ""),
                    Figure.of("  heap after a collection, all JVMs", heapMb, "MB"),
                    Figure.of("  peak resident, all JVMs", peakResidentMb, "MB"));
        }
    }

    @Override
    public String name() {
        return "http-scale";
    }

    @Override
    public String title() {
        return "The paper's case, seed 1, and ten copies of it, over HTTP with gateways, from the last prices";
    }

    @Override
    public List<Figure> run(BenchContext bench) throws IOException {
        Cost small = measure(bench, 1, 8, 5);
        Cost large = measure(bench, SCALE, 1, 3);
        List<Figure> figures = new ArrayList<>(small.figures("11,250"));
        figures.addAll(large.figures("112,500"));
        figures.add(growth("time", large.seconds().median() / small.seconds().median()));
        figures.add(growth("heap", large.heapMb() / small.heapMb()));
        figures.add(growth("peak resident memory", large.peakResidentMb() / small.peakResidentMb()));
        return figures;
    }

    private static Figure growth(String what, double ratio) {
        return Figure.of("Growth in " + what, ratio, "times").against(GROWTH);
    }

    private static Cost measure(BenchContext bench, int scale, int warmUps, int runs) throws IOException {
        LiveStack stack = LiveStack.start(bench, LiveMarket.generated(1, scale), LiveStack.Layout.GATEWAYS);
        try (LiveDatabase database = new LiveDatabase(stack)) {
            bench.progress().accept("Clearing");
            LiveClearings clearings = new LiveClearings(stack);
            clearings.clear(warmUps);
            List<LiveClearings.Timing> timings = database.apart(runs, clearings::clear);
            database.awaitLedger();
            Collection<JvmUsage> usage = JvmUsage.of(stack).values();
            return new Cost(
                    LiveClearings.samples(timings, LiveClearings.Timing::seconds),
                    LiveClearings.samples(timings, LiveClearings.Timing::exchanges),
                    usage.stream().mapToDouble(JvmUsage::heapMb).sum(),
                    usage.stream().mapToDouble(JvmUsage::peakResidentMb).sum());
        } finally {
            stack.stop();
        }
    }
}
