package org.commonwatt.cli.admin;

import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import org.commonwatt.table.TypedTime;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The time from which a change of prices holds. */
final class StartTime {
    private StartTime() {}

    /** A time on the market's clock, {@code now}, or {@code beginning} for all past intervals as well. */
    static Instant of(String text, ZoneId zone, String option) {
        return switch (text) {
            case "beginning" -> Instant.EPOCH;
            case "now" -> Instant.now().truncatedTo(ChronoUnit.SECONDS);
            default -> TypedTime.instant(text, zone, option);
        };
    }

    static @Nullable Instant ifGiven(@Nullable String text, ZoneId zone, String option) {
        return text == null ? null : of(text, zone, option);
    }

    static String text(JsonNode time) {
        return time.isMissingNode() || Instant.parse(time.asString()).equals(Instant.EPOCH)
                ? "the beginning"
                : time.asString();
    }
}
