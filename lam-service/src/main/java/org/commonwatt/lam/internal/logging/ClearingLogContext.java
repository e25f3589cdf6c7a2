package org.commonwatt.lam.internal.logging;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.slf4j.MDC;
import org.springframework.stereotype.Component;
import org.springframework.web.filter.OncePerRequestFilter;

/** Puts a clearing's id on the lines that a thread logs. */
@Component
public final class ClearingLogContext extends OncePerRequestFilter {
    private static final String KEY = "clearing";

    public static MDC.MDCCloseable about(long clearing) {
        return MDC.putCloseable(KEY, Long.toString(clearing));
    }

    /** Lasts until the request ends, so that the report of its failure has the id too. */
    public static void requestIsAbout(long clearing) {
        MDC.put(KEY, Long.toString(clearing));
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        try {
            chain.doFilter(request, response);
        } finally {
            MDC.remove(KEY);
        }
    }
}
