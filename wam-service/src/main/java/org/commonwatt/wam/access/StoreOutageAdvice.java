package org.commonwatt.wam.access;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.commonwatt.wam.internal.DiskWatch;
import org.commonwatt.wam.internal.StoreConnections;
import org.commonwatt.web.ProblemAdvice;
import org.commonwatt.wire.RefusedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.annotation.Order;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.RecoverableDataAccessException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.dao.UncategorizedDataAccessException;
import org.springframework.transaction.TransactionException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Tells a caller that the database is unavailable, which is no fault of the request and worth a retry. */
@RestControllerAdvice
@Order(0)
class StoreOutageAdvice {
    private static final Logger LOG = LoggerFactory.getLogger(StoreOutageAdvice.class);

    private final DiskWatch disk;

    StoreOutageAdvice(DiskWatch disk) {
        this.disk = disk;
    }

    RefusedException refusal(RuntimeException outage) {
        if (StoreConnections.isReadOnly(outage)) {
            return new RefusedException(
                    503, "store-read-only", "The database is a standby, or is set to read only. Try again shortly.");
        }
        if (StoreConnections.isDiskFull(outage) || disk.isFull()) {
            return new RefusedException(
                    503,
                    "store-full",
                    "The database's disk is full. Try again once the market's operator has made room.");
        }
        return refusal();
    }

    static RefusedException refusal() {
        return new RefusedException(503, "store-unavailable", "The database does not answer. Try again shortly.");
    }

    @ExceptionHandler({
        DataAccessResourceFailureException.class,
        RecoverableDataAccessException.class,
        TransientDataAccessException.class,
        TransactionException.class
    })
    void answer(RuntimeException outage, HttpServletResponse response) throws IOException {
        if (response.isCommitted()) {
            throw outage;
        }
        response.resetBuffer();
        ProblemAdvice.write(response, refusal(outage));
    }

    /** Spring has no class for a write to a standby, and under JPA none for a full disk or a rollback on a lost connection. */
    @ExceptionHandler
    void answerUncategorized(UncategorizedDataAccessException failure, HttpServletResponse response)
            throws IOException {
        if (StoreConnections.isReadOnly(failure)
                || StoreConnections.isDiskFull(failure)
                || failure.getCause() instanceof org.hibernate.TransactionException
                || response.isCommitted()) {
            answer(failure, response);
            return;
        }
        LOG.error("A request failed", failure);
        response.resetBuffer();
        ProblemAdvice.write(
                response,
                new RefusedException(500, "internal-error", "The request failed; the service's log has the cause."));
    }
}
