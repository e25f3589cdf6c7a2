package org.commonwatt.mechanism;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How prices are found. Every algorithm ends at the same equilibrium. */
public enum Algorithm {
    FAST;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
