package org.commonwatt.cli.grid.internal;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.commonwatt.grid.internal.Envelopes;
import org.commonwatt.grid.internal.LimitName;
import org.commonwatt.grid.internal.PowerFlow;
import org.commonwatt.grid.internal.Violation;

/** What bound, who was cut, and what the grid then carried, over all intervals. */
final class EnvelopeSummary {
    private static final int MAX_LISTED = 5;

    private final Map<LimitName, Set<String>> cutFor = new LinkedHashMap<>();
    private final Map<LimitName, Violation> unmet = new LinkedHashMap<>();
    private final Map<LimitName, Violation> broken = new LinkedHashMap<>();
    private final DoubleSummaryStatistics voltagesPu = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics loadings = new DoubleSummaryStatistics();
    private Curtailed curtailedKwh = Curtailed.NOTHING;
    private int intervals;
    private int withCuts;
    private int withUnmet;
    private int withBroken;
    private int unsolved;

    void add(Envelopes envelopes, Map<String, Curtailed> curtailedKw, double hours) {
        Map<LimitName, Set<String>> binding = envelopes.binding();
        intervals++;
        withCuts += binding.isEmpty() ? 0 : 1;
        withUnmet += envelopes.unmet().isEmpty() ? 0 : 1;
        binding.forEach((limit, members) ->
                cutFor.computeIfAbsent(limit, first -> new HashSet<>()).addAll(members));
        keepWorst(envelopes.unmet(), unmet);
        curtailedKw.values().forEach(kw -> curtailedKwh = curtailedKwh.plus(kw.times(hours)));
    }

    void add(PowerFlow flow) {
        unsolved += flow.converged() ? 0 : 1;
        withBroken += flow.violations().isEmpty() ? 0 : 1;
        flow.voltagePu().values().forEach(voltagesPu::accept);
        flow.fullest().ifPresent(fullest -> loadings.accept(requireNonNull(fullest.loading())));
        keepWorst(flow.violations(), broken);
    }

    String text() {
        SummaryText text = new SummaryText(MAX_LISTED);
        text.row("Envelopes", withCuts == 0 ? "nobody was cut" : "members were cut in " + share(withCuts));
        text.list(cutFor.entrySet().stream()
                .sorted(Comparator.comparingInt(entry -> -entry.getValue().size()))
                .map(entry -> entry.getValue().size() + " for " + entry.getKey().text())
                .toList());
        if (withCuts > 0) {
            text.row(
                    "Curtailed",
                    String.format(
                            Locale.ROOT,
                            "%,.1f kWh of export and %,.1f kWh of import; curtailment.csv has each member's",
                            curtailedKwh.exports(),
                            curtailedKwh.imports()));
        }
        if (withUnmet > 0) {
            text.row("Not protected", "in " + share(withUnmet) + ", power that is never cut can break a limit");
            text.list(worstFirst(unmet));
        }
        if (voltagesPu.getCount() > 0) {
            text.row(
                    "AC power flow",
                    String.format(Locale.ROOT, "%.4f to %.4f pu", voltagesPu.getMin(), voltagesPu.getMax())
                            + (loadings.getCount() == 0
                                    ? ""
                                    : String.format(Locale.ROOT, ", loading up to %.1f%%", 100 * loadings.getMax())));
            text.row("Limits broken", withBroken == 0 ? "none" : "in " + share(withBroken));
            text.list(worstFirst(broken));
        }
        if (unsolved > 0) {
            text.row(
                    "No solution",
                    "in " + share(unsolved) + " the AC power flow has none, so the grid may not carry the result");
        }
        return System.lineSeparator() + text;
    }

    private String share(int count) {
        return intervals == 1 ? "this interval" : String.format(Locale.ROOT, "%,d of %,d intervals", count, intervals);
    }

    private static void keepWorst(List<Violation> found, Map<LimitName, Violation> worst) {
        found.forEach(one -> worst.merge(one.limit(), one, (a, b) -> b.excess() > a.excess() ? b : a));
    }

    private static List<String> worstFirst(Map<LimitName, Violation> violations) {
        return violations.values().stream()
                .sorted(Violation.WORST_FIRST)
                .map(Violation::text)
                .toList();
    }
}
