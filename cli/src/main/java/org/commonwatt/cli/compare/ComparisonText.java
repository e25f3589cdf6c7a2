package org.commonwatt.cli.compare;

import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.cli.scenario.Scenario;

/** Formats a comparison as a table for the terminal. */
final class ComparisonText {
    private static final List<String> HEADINGS =
            List.of("Total cost", "Saving", "To prosumers", "To operators", "Congestion rent");

    private ComparisonText() {}

    static String of(Scenario scenario, int intervals, Comparison comparison) {
        Map<Regime, List<String>> amounts = new EnumMap<>(Regime.class);
        for (Regime regime : Regime.values()) {
            comparison
                    .solved(regime)
                    .ifPresent(solved -> amounts.put(
                            regime,
                            List.of(
                                    money(solved.totalCost()),
                                    comparison
                                            .saving(regime)
                                            .map(ComparisonText::money)
                                            .orElse("-"),
                                    comparison
                                            .prosumersSaving(regime)
                                            .map(ComparisonText::money)
                                            .orElse("-"),
                                    money(solved.operators()),
                                    money(solved.congestionRent()))));
        }
        List<String> lines = new ArrayList<>();
        lines.add(scenario.name() + ": " + scenario.currency() + " for "
                + (intervals == 1 ? "one interval" : intervals + " intervals") + " of " + scenario.intervalMinutes()
                + " min");
        lines.add("");
        lines.add(row("Regime", aligned(HEADINGS, amounts.values())));
        for (Regime regime : Regime.values()) {
            Verdict verdict = comparison.verdict(regime);
            String label = regime + "  " + regime.title();
            if (verdict instanceof Verdict.NoSolution none) {
                lines.add(row(label, "no solution: " + none.reason()));
            } else if (verdict instanceof Verdict.NotConverged unknown) {
                lines.add(row(label, "not converged: " + unknown.reason()));
            } else {
                lines.add(row(label, aligned(Objects.requireNonNull(amounts.get(regime)), amounts.values())));
            }
        }
        if (!amounts.isEmpty()) {
            lines.add("");
            lines.add(
                    amounts.containsKey(Regime.SS)
                            ? "Savings are against SS."
                            : "Savings are not defined, since SS has no solution.");
            lines.add("LO and WO have no market: their split is what trading at their marginal prices would give.");
        }
        return String.join("\n", lines) + "\n";
    }

    private static String row(String label, String text) {
        return String.format(Locale.ROOT, "  %-23s%s", label, text);
    }

    private static String aligned(List<String> cells, Collection<List<String>> rows) {
        List<String> padded = new ArrayList<>();
        for (int column = 0; column < cells.size(); column++) {
            int width = HEADINGS.get(column).length();
            for (List<String> row : rows) {
                width = Math.max(width, row.get(column).length());
            }
            padded.add(" ".repeat(width - cells.get(column).length()) + cells.get(column));
        }
        return String.join("  ", padded);
    }

    /** What rounds to zero shows no minus sign. */
    private static String money(double amount) {
        return String.format(Locale.ROOT, "%,.2f", Math.abs(amount) < 0.005 ? 0 : amount);
    }
}
