package org.commonwatt.mechanism;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.market.Line;
import org.commonwatt.market.SpanningTree;

/** A network with loops. Buses are eliminated once, fewest neighbours first, which keeps a feeder's matrix sparse. */
final class MeshedNetwork implements Network {
    /** A bus as it was eliminated: its remaining neighbours, their shares of its susceptance, and that susceptance. */
    private record Step(int bus, int[] neighbours, double[] shares, double susceptance) {}

    private final int[] busOf;
    private final int[] from;
    private final int[] to;
    private final double[] susceptance;
    private final List<Step> steps = new ArrayList<>();

    MeshedNetwork(List<Line> lines, SpanningTree tree, int[] busOf) {
        this.busOf = busOf;
        from = lines.stream().mapToInt(line -> tree.numberOf(line.fromBus())).toArray();
        to = lines.stream().mapToInt(line -> tree.numberOf(line.toBus())).toArray();
        // A line without a reactance is in no loop, so any value gives the same flows; a typical one keeps the digits.
        double typical = lines.stream()
                .map(Line::reactance)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(1.0);
        susceptance = lines.stream()
                .mapToDouble(line -> 1 / Objects.requireNonNullElse(line.reactance(), typical))
                .toArray();
        eliminate(tree.parent().length);
    }

    private void eliminate(int buses) {
        List<TreeMap<Integer, Double>> links =
                Stream.generate(TreeMap<Integer, Double>::new).limit(buses).toList();
        for (int l = 0; l < from.length; l++) {
            links.get(from[l]).merge(to[l], susceptance[l], Double::sum);
            links.get(to[l]).merge(from[l], susceptance[l], Double::sum);
        }
        TreeSet<Integer> waiting = new TreeSet<>(
                Comparator.<Integer>comparingInt(bus -> links.get(bus).size()).thenComparingInt(bus -> bus));
        IntStream.range(1, buses).forEach(waiting::add);
        for (Integer bus = waiting.pollFirst(); bus != null; bus = waiting.pollFirst()) {
            int[] near =
                    links.get(bus).keySet().stream().mapToInt(Integer::intValue).toArray();
            double[] weights = links.get(bus).values().stream()
                    .mapToDouble(Double::doubleValue)
                    .toArray();
            double total = Vectors.sum(weights);
            for (int p = 0; p < near.length; p++) {
                boolean waits = waiting.remove(near[p]);
                links.get(near[p]).remove(bus);
                for (int q = 0; q < near.length; q++) {
                    if (q != p) {
                        links.get(near[p]).merge(near[q], weights[p] * weights[q] / total, Double::sum);
                    }
                }
                if (waits) {
                    waiting.add(near[p]);
                }
            }
            steps.add(new Step(
                    bus,
                    near,
                    Arrays.stream(weights).map(weight -> weight / total).toArray(),
                    total));
        }
    }

    @Override
    public double[] flowsKw(double[] exportsKw) {
        double[] injections = new double[steps.size() + 1];
        for (int i = 0; i < busOf.length; i++) {
            injections[busOf[i]] += exportsKw[i];
        }
        double[] angles = angles(injections);
        double[] flowsKw = new double[from.length];
        Arrays.setAll(flowsKw, l -> (angles[from[l]] - angles[to[l]]) * susceptance[l]);
        return flowsKw;
    }

    /** The network's matrix is symmetric, so the same solve serves the transpose. */
    @Override
    public double[] markups(double[] linePrices) {
        double[] injections = new double[steps.size() + 1];
        for (int l = 0; l < from.length; l++) {
            injections[from[l]] += linePrices[l] * susceptance[l];
            injections[to[l]] -= linePrices[l] * susceptance[l];
        }
        double[] angles = angles(injections);
        double[] markups = new double[busOf.length];
        Arrays.setAll(markups, i -> angles[busOf[i]]);
        return markups;
    }

    private double[] angles(double[] injections) {
        for (Step step : steps) {
            for (int p = 0; p < step.neighbours().length; p++) {
                injections[step.neighbours()[p]] += injections[step.bus()] * step.shares()[p];
            }
        }
        double[] angles = new double[injections.length];
        for (int k = steps.size() - 1; k >= 0; k--) {
            Step step = steps.get(k);
            angles[step.bus()] = injections[step.bus()] / step.susceptance();
            for (int p = 0; p < step.neighbours().length; p++) {
                angles[step.bus()] += step.shares()[p] * angles[step.neighbours()[p]];
            }
        }
        return angles;
    }
}
