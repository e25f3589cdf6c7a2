package org.commonwatt.web;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.web.internal.RequestTimes;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Problem;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.validation.BindException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.request.async.AsyncRequestNotUsableException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import tools.jackson.core.JacksonException;

/** Turns every failure of a request into a {@link Problem}. */
@RestControllerAdvice
public final class ProblemAdvice {
    private static final Logger LOG = LoggerFactory.getLogger(ProblemAdvice.class);

    /** Sends a refusal from outside a controller. */
    public static void write(HttpServletResponse response, RefusedException refusal) throws IOException {
        String title = HttpStatus.valueOf(refusal.status()).getReasonPhrase();
        Problem problem = new Problem(
                title, refusal.status(), String.valueOf(refusal.getMessage()), refusal.reason(), refusal.faults());
        response.setStatus(refusal.status());
        if (refusal.reason().equals("too-many-requests")) {
            response.setHeader("Retry-After", "1");
        }
        response.setContentType(Problem.MEDIA_TYPE);
        response.getOutputStream().write(Json.writeBytes(problem));
    }

    @ExceptionHandler
    void answer(Exception failure, HttpServletResponse response) throws Exception {
        if (failure instanceof AsyncRequestNotUsableException
                || failure instanceof IOException
                || (failure instanceof UncheckedIOException && response.isCommitted())) {
            LOG.debug("A client went away", failure);
        } else if (response.isCommitted()) {
            // The container then breaks the connection, so that half an answer does not pass for a whole one.
            throw failure;
        } else {
            response.resetBuffer();
            write(response, refusal(failure));
        }
    }

    private static RefusedException refusal(Exception failure) {
        if (failure instanceof RefusedException refused) {
            return refused;
        }
        if (failure instanceof BadInputException bad) {
            return badInput(bad.faults());
        }
        if (failure instanceof MethodArgumentTypeMismatchException mismatch) {
            return badInput(List.of(badValue(mismatch.getName(), mismatch.getValue(), mismatch.getRequiredType())));
        }
        if (failure instanceof BindException unbound && unbound.hasFieldErrors()) {
            return badInput(unbound.getFieldErrors().stream()
                    .map(error -> badValue(
                            error.getField(), error.getRejectedValue(), unbound.getFieldType(error.getField())))
                    .toList());
        }
        if (failure instanceof MissingServletRequestParameterException missing) {
            return badInput(List.of(new Fault(missing.getParameterName(), "is missing")));
        }
        if (failure instanceof HttpMessageNotReadableException) {
            return badInput(List.of(
                    failure.getCause() instanceof JacksonException json
                            ? Json.fault(json)
                            : new Fault("body", "is missing; send JSON")));
        }
        if (failure instanceof ErrorResponse error) {
            HttpStatus status = HttpStatus.valueOf(error.getStatusCode().value());
            return new RefusedException(
                    status.value(),
                    status.name().toLowerCase(Locale.ROOT).replace('_', '-'),
                    String.valueOf(error.getBody().getDetail()));
        }
        LOG.error("A request failed", failure);
        return new RefusedException(500, "internal-error", "The request failed; the service's log has the cause.");
    }

    private static Fault badValue(String name, @Nullable Object value, @Nullable Class<?> type) {
        return new Fault(
                name,
                "'" + value + "' is not "
                        + (type == Instant.class
                                ? "a time with its offset, such as 2026-03-01T12:00:00Z, " + RequestTimes.YEARS
                                : "a valid value"));
    }

    private static RefusedException badInput(List<Fault> faults) {
        String more = faults.size() > 1 ? " (and " + (faults.size() - 1) + " more)" : "";
        return new RefusedException(400, "bad-input", faults.get(0) + more, faults);
    }
}
