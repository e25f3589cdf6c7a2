package org.commonwatt.wam.access;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.commonwatt.web.ProblemAdvice;
import org.commonwatt.wire.RefusedException;
import org.springframework.core.annotation.Order;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.RecoverableDataAccessException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.transaction.TransactionException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Tells a caller that the database is unavailable, which is no fault of the request and worth a retry. */
@RestControllerAdvice
@Order(0)
class StoreOutageAdvice {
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
        ProblemAdvice.write(response, refusal());
    }
}
