package org.commonwatt.cli.serve;

import java.sql.SQLException;
import java.util.Objects;
import java.util.stream.Stream;
import org.commonwatt.cli.stack.StackException;
import org.commonwatt.market.BadInputException;
import org.flywaydb.core.api.FlywayException;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.web.server.PortInUseException;
import org.springframework.core.NestedExceptionUtils;

/** Finds, among the exceptions that Spring wraps around a failed start, the one that an operator can act on. */
final class StartFailure {
    private static final int MAX_CAUSE_DEPTH = 50;

    private StartFailure() {}

    /** An exception that is not recognised is a bug, and is returned unchanged. */
    static RuntimeException explain(RuntimeException failure) {
        RuntimeException explained = failure;
        for (Throwable cause : Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MAX_CAUSE_DEPTH)
                .toList()) {
            if (cause instanceof BadInputException || cause instanceof StackException) {
                return (RuntimeException) cause;
            } else if (cause instanceof PortInUseException taken) {
                explained = Listener.inUse(taken.getPort());
            } else if (cause instanceof BindException setting) {
                explained = new BadInputException(
                        setting.getName().toString(), firstLine(NestedExceptionUtils.getMostSpecificCause(setting)));
            } else if (cause instanceof SQLException || cause instanceof FlywayException) {
                explained = new StackException("Cannot use the database: " + firstLine(cause));
            }
        }
        return explained;
    }

    static String firstLine(Throwable failure) {
        return String.valueOf(failure.getMessage()).lines().findFirst().orElse(failure.toString());
    }
}
