package org.commonwatt.mechanism;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How prices are found. Every algorithm ends at the same equilibrium. */
public enum Algorithm {
    /** Ladders of prices, and sampled curves cleared exactly. */
    FAST,
    /** Algorithms 1 and 2 of the paper. */
    PAPER;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
