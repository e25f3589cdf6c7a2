package org.commonwatt.billing.internal;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/**
 * What becomes of the money that prosumers do not get from their trades.
 *
 * @param margin each community operator's: kept, or shared among its members by the energy that each shared
 * @param rent the congestion rent: kept, or shared among all members in the same way
 */
public record PaybackRule(Use margin, Use rent) {
    public static final PaybackRule INITIAL = new PaybackRule(Use.KEEP, Use.KEEP);

    /** Who gets it. */
    public enum Use {
        KEEP,
        MEMBERS;

        @JsonValue
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
