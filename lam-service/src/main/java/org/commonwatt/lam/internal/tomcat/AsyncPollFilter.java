package org.commonwatt.lam.internal.tomcat;

import static java.util.Objects.requireNonNull;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.web.ProblemAdvice;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.MethodParameter;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.AsyncHandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * Holds polls outside Spring, which would keep its state for each, and run all filters and the routing a second time
 * to answer it. The controller's future is picked up by the outermost filter, once no other touches the response.
 */
@Component
@Order(Ordered.HIGHEST_PRECEDENCE)
final class AsyncPollFilter implements Filter, WebMvcConfigurer, AsyncHandlerMethodReturnValueHandler {
    private static final Logger LOG = LoggerFactory.getLogger(AsyncPollFilter.class);
    static final String ANSWER = AsyncPollFilter.class.getName();

    @Override
    public void addReturnValueHandlers(List<HandlerMethodReturnValueHandler> handlers) {
        handlers.add(this);
    }

    @Override
    public boolean supportsReturnType(MethodParameter type) {
        return type.getParameterType() == CompletableFuture.class
                && type.nested().getNestedParameterType() == AgentMessages.Message.class;
    }

    @Override
    public boolean isAsyncReturnValue(@Nullable Object value, MethodParameter type) {
        return supportsReturnType(type);
    }

    @Override
    public void handleReturnValue(
            @Nullable Object value, MethodParameter type, ModelAndViewContainer view, NativeWebRequest request) {
        request.setAttribute(ANSWER, requireNonNull(value), NativeWebRequest.SCOPE_REQUEST);
        view.setRequestHandled(true);
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        chain.doFilter(request, response);
        if (request.getAttribute(ANSWER) instanceof CompletableFuture<?> answer) {
            Collections.list(request.getAttributeNames()).forEach(request::removeAttribute);
            AsyncContext held = request.startAsync();
            // The session answers every poll by the end of its hold time.
            held.setTimeout(0);
            // This runs under the session's lock, so the writing is left to one of the server's threads.
            var unused = answer.whenComplete(
                    (message, refusal) -> unlessGone(() -> held.start(() -> send(held, message, refusal))));
        }
    }

    private static void send(AsyncContext held, Object message, @Nullable Throwable failure) {
        try {
            HttpServletResponse response = (HttpServletResponse) held.getResponse();
            if (failure == null) {
                byte[] body = Json.writeBytes(message);
                response.setContentType(MediaType.APPLICATION_JSON_VALUE);
                if (message instanceof AgentMessages.Message said && said.type() == AgentMessages.Type.MOVED) {
                    // The agent leaves, and its idle connection would count against the limit.
                    response.setHeader("Connection", "close");
                }
                response.setContentLength(body.length);
                response.getOutputStream().write(body);
            } else {
                // A session fails a poll only with a RefusedException.
                ProblemAdvice.write(response, (RefusedException) failure);
            }
        } catch (IOException | IllegalStateException e) {
            LOG.debug("An agent went away", e);
        } finally {
            unlessGone(held::complete);
        }
    }

    private static void unlessGone(Runnable step) {
        try {
            step.run();
        } catch (IllegalStateException e) {
            LOG.debug("The server has ended a poll already", e);
        }
    }
}
