package org.commonwatt.cli.settle.internal;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Interval;

/**
 * A settled period.
 *
 * @param basis the one that is billed
 * @param totals of that basis, and of any that stand beside it for comparison
 * @param problems those of {@code basis}
 */
public record Settlement(
        Scenario scenario, Interval period, Basis basis, Map<Basis, BasisTotals> totals, Problems problems) {
    /** Whether every interval was billed. */
    public boolean isBilled() {
        return !problems.has(Problems.Kind.NOT_BILLED);
    }

    /** A short summary for the terminal. Ends with a line break. */
    public String text() {
        return SettlementText.of(this);
    }

    BasisTotals billed() {
        return requireNonNull(totals.get(basis));
    }
}
