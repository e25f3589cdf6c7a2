package org.commonwatt.mechanism;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** How a clearing stands or ended. Only {@link #CLEARED} makes trades. */
public enum Status {
    /** It has no outcome yet. */
    RUNNING,
    CLEARED,
    /** No prices balance the market within its limits. */
    INFEASIBLE,
    /** The algorithm diverged or ran out of rounds. */
    NOT_CONVERGED,
    /** It was not finished by its deadline, or nobody could take part. */
    FAILED,
    /** No WAM was running between its gate closure and its deadline. */
    MISSED;

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
