package org.commonwatt.wam.settlement.internal;

import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A metering point, for the time in which its readings are a member's. In a change, what is absent stays as it is.
 *
 * @param id given by the WAM, and not read in a change
 * @param point its id in meter files, such as an NMI. It is personal data, and never enters the audit log
 * @param direction what it measures; both by default
 * @param from absent for the beginning. By default a point that has had another holder, or one of an id that has had
 *     another household, counts from when this member joined
 * @param to absent for no end. It ends when its member leaves
 */
public record MeteringPoint(
        @Nullable Long id,
        String prosumer,
        String point,
        @Nullable Direction direction,
        @Nullable Instant from,
        @Nullable Instant to) {
    /** A direction that none of a member's points measures is zero. */
    public enum Direction {
        BOTH,
        IMPORT,
        EXPORT;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
