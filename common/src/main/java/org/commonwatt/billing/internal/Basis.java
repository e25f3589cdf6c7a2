package org.commonwatt.billing.internal;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** What is billed as shared. */
public enum Basis {
    /** The award. What the meter shows beyond it goes to or comes from the retailer. */
    AWARDED,
    /** The award, plus a second clearing of metered less awarded energy. */
    BALANCED,
    /** A second clearing of all that was metered. Awards only steer devices. */
    METERED,
    /** The quantities that the network operator reports. */
    ALLOCATED;

    /** Whether awards are paid for. */
    public boolean billsAwards() {
        return this == AWARDED || this == BALANCED;
    }

    @JsonValue
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
