package org.commonwatt.grid.internal;

import java.util.Comparator;
import java.util.Locale;

/**
 * A limit that is broken.
 *
 * @param value like {@code bound}, a voltage in per unit, a current as a share of its rating, or a power
 */
public record Violation(LimitName limit, double value, double bound) {
    public static final Comparator<Violation> WORST_FIRST =
            Comparator.comparingDouble(Violation::excess).reversed();

    public double excess() {
        return Math.abs(value - bound);
    }

    /** Such as {@code the upper voltage limit of bus 7: 1.1060 pu against 1.1000}. */
    public String text() {
        return switch (limit.kind()) {
            case RATING -> String.format(Locale.ROOT, "%s: loaded to %.1f%%", limit.text(), 100 * value);
            case MAX_VOLTAGE, MIN_VOLTAGE ->
                String.format(Locale.ROOT, "%s: %.4f pu against %.4f", limit.text(), value, bound);
            case CONNECTION -> String.format(Locale.ROOT, "%s: %,.1f kW against %,.1f", limit.text(), value, bound);
            case VOLTAGE_COLLAPSE -> limit.text() + ": the power flow has no solution";
        };
    }
}
