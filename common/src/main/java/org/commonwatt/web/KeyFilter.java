package org.commonwatt.web;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.web.internal.BodyLimitFilter;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.filter.OncePerRequestFilter;

/**
 * Finds a request's caller, unless it calls too often. Many clients may share an address, such as a proxy's, so wrong
 * keys from an address never get a valid key refused: they only change how new keys from there are looked up.
 */
public final class KeyFilter extends OncePerRequestFilter {
    private static final int UNKNOWN_KEYS_PER_SECOND = 50;
    private static final Pattern FORM = Pattern.compile("(?i)\\s*(multipart/|application/x-www-form)");

    private final Function<String, Optional<Authentication>> callers;
    private final Function<String, Optional<Authentication>> suspects;
    private final RateLimit byKey;
    private final RateLimit unknownByAddress = new RateLimit(UNKNOWN_KEYS_PER_SECOND);

    KeyFilter(
            Function<String, Optional<Authentication>> callers,
            Function<String, Optional<Authentication>> suspects,
            int requestsPerSecond) {
        if (requestsPerSecond < 1) {
            throw new BadInputException(
                    "commonwatt.requests-per-second", "must be 1 or more, not " + requestsPerSecond);
        }
        this.callers = callers;
        this.suspects = suspects;
        this.byKey = new RateLimit(requestsPerSecond);
    }

    @Override
    protected void doFilterInternal(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws ServletException, IOException {
        try {
            refuseNul(request.getQueryString());
            refuseLargeForm(request);
            Keys.bearer(request.getHeader("Authorization"))
                    .flatMap(key -> caller(key, request.getRemoteAddr()))
                    .ifPresent(caller -> {
                        SecurityContext context = SecurityContextHolder.createEmptyContext();
                        context.setAuthentication(caller);
                        SecurityContextHolder.setContext(context);
                    });
        } catch (RefusedException e) {
            if (e.status() == 503) {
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

    /** The server would parse it by itself, past the limits on bodies. */
    private static void refuseLargeForm(HttpServletRequest request) {
        if (!BodyLimitFilter.isSmall(request)
                && FORM.matcher(String.valueOf(request.getContentType())).lookingAt()) {
            throw new RefusedException(
                    415,
                    "unsupported-media-type",
                    "No route takes a form. Send JSON as application/json, or a file itself as the body, with Content-Type: text/csv.");
        }
    }

    private Optional<Authentication> caller(String key, String address) {
        String hash = Keys.hash(key);
        long nowNanos = System.nanoTime();
        if (byKey.isSpent(hash, nowNanos)) {
            throw new RefusedException(429, "too-many-requests", "Too many requests with this key.");
        }
        boolean suspect = !byKey.knows(hash) && unknownByAddress.isSpent(address, nowNanos);
        Optional<Authentication> caller = (suspect ? suspects : callers).apply(key);
        if (caller.isPresent()) {
            byKey.spend(hash, nowNanos);
        } else if (suspect) {
            throw new RefusedException(
                    429, "too-many-requests", "This key is unknown, like too many others from this address.");
        } else {
            byKey.forget(hash);
            unknownByAddress.spend(address, nowNanos);
        }
        return caller;
    }
}
