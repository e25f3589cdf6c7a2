package org.commonwatt.mechanism;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.commonwatt.market.Fault;
import org.jspecify.annotations.Nullable;

/**
 * How one clearing is run.
 *
 * @param toleranceKw the clearing ends when its residuals together are within this
 * @param paper for that algorithm alone; its safeguarded settings if absent
 */
public record Settings(
        Algorithm algorithm,
        double toleranceKw,
        int maxRounds,
        @Nullable PaperSettings paper) {
    public static final double DEFAULT_TOLERANCE_KW = 0.001;

    public static Settings fast(double toleranceKw) {
        return new Settings(Algorithm.FAST, toleranceKw, 100, null);
    }

    /** The paper's algorithms, with the safeguards that make them converge. */
    public static Settings paper(double toleranceKw) {
        return new Settings(Algorithm.PAPER, toleranceKw, 20_000, PaperSettings.SAFEGUARDED);
    }

    /** The paper's algorithms, with every setting of its case study. */
    public static Settings published(double toleranceKw) {
        return new Settings(Algorithm.PAPER, toleranceKw, 500, PaperSettings.PUBLISHED);
    }

    public static Settings defaults() {
        return fast(DEFAULT_TOLERANCE_KW);
    }

    public Settings withMaxRounds(int rounds) {
        return new Settings(algorithm, toleranceKw, rounds, paper);
    }

    PaperSettings paperOrDefault() {
        return Objects.requireNonNullElse(paper, PaperSettings.SAFEGUARDED);
    }

    public List<Fault> faults(String place) {
        List<Fault> faults = new ArrayList<>();
        checkPositive(toleranceKw, place + ".toleranceKw", faults);
        checkPositive(maxRounds, place + ".maxRounds", faults);
        if (paper != null && algorithm != Algorithm.PAPER) {
            faults.add(new Fault(place + ".paper", "applies only to the algorithm 'paper'"));
        } else if (paper != null) {
            paper.check(place + ".paper", faults);
        }
        return faults;
    }

    static void checkPositive(@Nullable Number value, String place, List<Fault> faults) {
        if (value != null && !(value.doubleValue() > 0 && Double.isFinite(value.doubleValue()))) {
            faults.add(new Fault(place, "must be above 0, not " + value));
        }
    }
}
