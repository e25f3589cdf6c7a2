package org.commonwatt.cli.admin;

import java.io.Console;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Asks a person before an interval far from now is cleared, which is most often a slip in the date. */
final class FarOffQuestion {
    private static final Duration NEAR = Duration.ofDays(1);

    private FarOffQuestion() {}

    /** Whether to go on. {@code ask} gives the answer to a question, or null at the end of input. */
    static boolean allows(ZonedDateTime start, Instant now, Function<String, @Nullable String> ask) {
        Duration ahead = Duration.between(now, start.toInstant());
        if (ahead.abs().compareTo(NEAR) <= 0) {
            return true;
        }
        long days = ahead.abs().toDays();
        String answer = ask.apply(
                "The interval at " + start.toLocalDateTime() + " is " + days + (days == 1 ? " day " : " days ")
                        + (ahead.isNegative() ? "ago" : "ahead") + ". Clear it and book its trades? [y/N] ");
        return answer != null && answer.strip().matches("(?i)y|yes");
    }

    /** Empty in a script or a pipe. */
    static Optional<Console> terminal() {
        return Optional.ofNullable(System.console()).filter(FarOffQuestion::isTerminal);
    }

    /** From Java 22 on there can be a console with no terminal, and a method that says so. */
    private static boolean isTerminal(Console console) {
        try {
            return Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException e) {
            return true;
        }
    }
}
