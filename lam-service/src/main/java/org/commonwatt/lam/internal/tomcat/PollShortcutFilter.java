package org.commonwatt.lam.internal.tomcat;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.commonwatt.lam.internal.agents.AgentController;
import org.commonwatt.lam.internal.auth.CallerResolver;
import org.commonwatt.lam.internal.community.CommunitySessions;
import org.commonwatt.lam.internal.community.Refusals;
import org.commonwatt.lam.internal.logging.ClearingLogContext;
import org.commonwatt.market.BadInputException;
import org.commonwatt.web.KeyFilter;
import org.commonwatt.web.ProblemAdvice;
import org.commonwatt.web.StrictJsonConverter;
import org.commonwatt.web.internal.BodyLimitFilter;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.RefusedException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.MediaType;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.HandlerExceptionResolver;

/**
 * Takes an ordinary poll with a known agent's key straight to its controller, since Spring's filters and routing cost
 * more than the poll itself. The key's check, its rate limit and the body's checks are the usual ones. Any other
 * request goes the usual way.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE + 1)
final class PollShortcutFilter implements Filter {
    private final StrictJsonConverter json = new StrictJsonConverter();
    private final SingletonSupplier<CommunitySessions> sessions;
    private final SingletonSupplier<AgentController> agents;
    private final ClearingLogContext log;
    private final SingletonSupplier<Filter> keys;
    private final SingletonSupplier<Filter> bodies;
    private final ObjectProvider<HandlerExceptionResolver> failures;

    /** Filters are made inside Tomcat's start, which would report a fault in the settings as one of its own. */
    PollShortcutFilter(
            ObjectProvider<CommunitySessions> sessions,
            ObjectProvider<AgentController> agents,
            ClearingLogContext log,
            ObjectProvider<SecurityFilterChain> security,
            @Qualifier("handlerExceptionResolver") ObjectProvider<HandlerExceptionResolver> failures) {
        this.sessions = SingletonSupplier.of(sessions::getObject);
        this.agents = SingletonSupplier.of(agents::getObject);
        this.log = log;
        this.failures = failures;
        keys = filter(security, KeyFilter.class);
        bodies = filter(security, BodyLimitFilter.class);
    }

    private static SingletonSupplier<Filter> filter(ObjectProvider<SecurityFilterChain> security, Class<?> type) {
        return SingletonSupplier.of(() -> security.getObject().getFilters().stream()
                .filter(type::isInstance)
                .findFirst()
                .orElseThrow());
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (request instanceof HttpServletRequest in
                && response instanceof HttpServletResponse out
                && isOrdinaryPoll(in)) {
            out.setHeader("Cache-Control", "no-store");
            out.setHeader("X-Content-Type-Options", "nosniff");
            try {
                FilterChain polling = (bounded, same) -> poll((HttpServletRequest) bounded, out);
                FilterChain bounding = (logged, same) -> bodies.obtain().doFilter(in, out, polling);
                keys.obtain().doFilter(in, out, (keyed, same) -> log.doFilter(in, out, bounding));
            } finally {
                SecurityContextHolder.clearContext();
            }
        } else {
            chain.doFilter(request, response);
        }
    }

    private boolean isOrdinaryPoll(HttpServletRequest request) {
        return AgentMessages.BIDS.equals(request.getRequestURI())
                && request.getMethod().equals("POST")
                && request.getQueryString() == null
                && MediaType.APPLICATION_JSON_VALUE.equals(request.getContentType())
                && request.getContentLengthLong() > 0
                && Keys.bearer(request.getHeader("Authorization"))
                        .flatMap(key -> sessions.obtain().forKey(Keys.hash(key)))
                        .isPresent();
    }

    private void poll(HttpServletRequest request, HttpServletResponse response) throws IOException {
        try {
            Authentication caller = SecurityContextHolder.getContext().getAuthentication();
            if (caller == null || !(caller.getPrincipal() instanceof CallerResolver.AgentCaller agent)) {
                throw Refusals.revoked();
            }
            var poll = (AgentMessages.Poll)
                    json.read(AgentMessages.Poll.class, null, new ServletServerHttpRequest(request));
            request.setAttribute(AsyncPollFilter.ANSWER, agents.obtain().poll(agent, poll, request));
        } catch (BadInputException bad) {
            agents.obtain().unreadable(bad, response);
        } catch (RefusedException refusal) {
            ProblemAdvice.write(response, refusal);
        } catch (IOException | RuntimeException e) {
            if (failures.getObject().resolveException(request, response, null, e) == null) {
                throw e;
            }
        }
    }
}
