package org.commonwatt.web;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.filter.OncePerRequestFilter;

/** Finds a request's caller, unless it calls too often. Both limits are checked before the key is looked up. */
public final class KeyFilter extends OncePerRequestFilter {
    private static final int UNKNOWN_KEYS_PER_SECOND = 50;

    private final Function<String, Optional<Authentication>> callers;
    private final RateLimit byKey;
    private final RateLimit unknownByAddress = new RateLimit(UNKNOWN_KEYS_PER_SECOND);

    KeyFilter(Function<String, Optional<Authentication>> callers, int requestsPerSecond) {
        if (requestsPerSecond < 1) {
            throw new BadInputException(
                    "commonwatt.requests-per-second", "must be 1 or more, not " + requestsPerSecond);
        }
        this.callers = callers;
        this.byKey = new RateLimit(requestsPerSecond);
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        try {
            refuseNul(request.getQueryString());
            Keys.bearer(request.getHeader("Authorization"))
                    .flatMap(key -> caller(key, request.getRemoteAddr()))
                    .ifPresent(caller -> {
                        SecurityContext context = SecurityContextHolder.createEmptyContext();
                        context.setAuthentication(caller);
                        SecurityContextHolder.setContext(context);
                    });
        } catch (RefusedException e) {
            if (e.status() != 400) {
                response.setHeader("Retry-After", "1");
            }
            ProblemAdvice.write(response, e);
            return;
        }
        chain.doFilter(request, response);
    }

    /** No id holds this character, and PostgreSQL cannot even be asked about it. */
    private static void refuseNul(@Nullable String query) {
        if (query != null && query.contains("%00")) {
            Fault fault = new Fault(
                    query.replaceFirst("=?[^=&]*%00.*", "").replaceFirst(".*&", ""), "holds the character NUL");
            throw new RefusedException(400, "bad-input", fault.toString(), List.of(fault));
        }
    }

    /** A key that has worked before is not held back by a guesser behind the same address. */
    private Optional<Authentication> caller(String key, String address) {
        String hash = Keys.hash(key);
        long nowNanos = System.nanoTime();
        if (byKey.knows(hash) ? byKey.isSpent(hash, nowNanos) : unknownByAddress.isSpent(address, nowNanos)) {
            throw new RefusedException(
                    429,
                    "too-many-requests",
                    "Too many requests with this key, or with unknown keys from this address.");
        }
        Optional<Authentication> caller = callers.apply(key);
        if (caller.isPresent()) {
            byKey.spend(hash, nowNanos);
        } else {
            byKey.forget(hash);
            unknownByAddress.spend(address, nowNanos);
        }
        return caller;
    }
}
