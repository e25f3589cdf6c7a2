package org.commonwatt.cli.result;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Grid;
import org.jspecify.annotations.Nullable;

/** The limits that members' whole power exceeds. A clearing bounds only what is shared, and the rest uses the same wires. */
final class PhysicalOverloads {
    /** What would not show in print. */
    private static final double TOLERANCE_KW = 0.05;

    private record Overload(String limit, double limitKw, double peakKw, int intervals) {
        Overload plus(Overload next) {
            return new Overload(
                    limit,
                    limitKw,
                    Math.abs(next.peakKw) > Math.abs(peakKw) ? next.peakKw : peakKw,
                    intervals + next.intervals);
        }
    }

    private final Map<Integer, Overload> overloads = new LinkedHashMap<>();
    private @Nullable Grid grid;
    private int intervals;

    /** Takes a cleared interval. All must have the same network. The utility makes up the balance at the root bus. */
    void add(Result result) {
        Market market = result.scenario().market();
        intervals++;
        if (market.constraints().isEmpty() && market.lines().stream().allMatch(line -> line.limitKw() == null)) {
            return;
        }
        grid = grid == null ? new Grid(market) : grid;
        double[] flowsKw = grid.flowsKw(market.communities().stream()
                .mapToDouble(community -> result.scenario().members().getOrDefault(community.id(), List.of()).stream()
                        .mapToDouble(member -> result.dispatchOf(member).generationKw() - member.demandKw())
                        .sum())
                .toArray());
        for (int l = 0; l < flowsKw.length; l++) {
            // A constraint bounds one direction only.
            boolean bothWays = l < market.lines().size();
            double physicalKw = bothWays ? Math.abs(flowsKw[l]) : flowsKw[l];
            double sharedKw = result.outcome().flowsKw()[l];
            if (physicalKw > Math.max(grid.upperKw(l), bothWays ? Math.abs(sharedKw) : sharedKw) + TOLERANCE_KW) {
                overloads.merge(
                        l,
                        new Overload(OutcomeText.limitName(market, l), grid.upperKw(l), flowsKw[l], 1),
                        Overload::plus);
            }
        }
    }

    /** Every one, the furthest over first. */
    List<String> lines() {
        if (overloads.isEmpty()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>();
        lines.add(OutcomeText.line(
                "Physical flow",
                "exceeds " + OutcomeText.count(overloads.size(), "limit", "limits")
                        + ", counting trade with the utility, which limits do not bound"));
        overloads.values().stream()
                .sorted(Comparator.comparingDouble(one -> one.limitKw() - Math.abs(one.peakKw())))
                .map(one -> String.format(
                                Locale.ROOT,
                                "%s: %,.1f kW against a limit of %,.1f",
                                one.limit(),
                                one.peakKw(),
                                one.limitKw())
                        + (intervals == 1 ? "" : " at worst; over it in " + one.intervals() + " of the intervals"))
                .forEach(text -> lines.add(OutcomeText.line("", text)));
        return lines;
    }
}
