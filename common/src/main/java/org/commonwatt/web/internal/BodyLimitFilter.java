package org.commonwatt.web.internal;

import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.IOException;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContextHolder;

/**
 * Bounds a body by what its key could need, and likewise all the bodies that one key has under way. The refusal comes
 * when a route starts to read, so a key that may not use the route is told that instead.
 */
public final class BodyLimitFilter implements Filter {
    /** Any key may send this much, whatever else it has under way. */
    public static final int SMALL_BYTES = 16 << 10;

    private static final int MAX_UNDER_WAY_BYTES = 40 << 20;

    private final Limits limits;
    private final Map<Account, Long> bytesUnderWay = new ConcurrentHashMap<>();

    /** A service's rule. */
    public interface Limits {
        /** The most that this caller could need to send here. Empty if the route bounds and queues its bodies itself. */
        OptionalInt maxBytes(Object principal, HttpServletRequest request);
    }

    /** Routes with different limits are counted apart, so that a key's large uploads never hold up its bids. */
    private record Account(String keyHash, int maxBytes) {}

    public BodyLimitFilter(Limits limits) {
        this.limits = limits;
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        Authentication caller = SecurityContextHolder.getContext().getAuthentication();
        if (!(request instanceof HttpServletRequest http)
                || isSmall(http)
                || caller == null
                || caller.getPrincipal() == null) {
            chain.doFilter(request, response);
            return;
        }
        BoundedRequest bounded = new BoundedRequest(http, caller.getPrincipal());
        try {
            chain.doFilter(bounded, response);
        } finally {
            if (request.isAsyncStarted()) {
                // A body that is being forwarded is still on the heap.
                request.getAsyncContext().addListener(bounded);
            } else {
                bounded.release();
            }
        }
    }

    /** Whether a request has no body, or a small one of a stated length. */
    public static boolean isSmall(HttpServletRequest request) {
        long length = request.getContentLengthLong();
        return length < 0
                ? request.getHeader("Transfer-Encoding") == null
                        && request.getProtocol().startsWith("HTTP/1")
                : length <= SMALL_BYTES;
    }

    private final class BoundedRequest extends HttpServletRequestWrapper implements AsyncListener {
        private final Object principal;
        private @Nullable ServletInputStream body;
        private @Nullable Account account;
        private long chargedBytes;

        BoundedRequest(HttpServletRequest request, Object principal) {
            super(request);
            this.principal = principal;
        }

        @Override
        public ServletInputStream getInputStream() throws IOException {
            if (body == null) {
                body = open();
            }
            return body;
        }

        private ServletInputStream open() throws IOException {
            OptionalInt maxBytes = limits.maxBytes(principal, this);
            if (maxBytes.isEmpty()) {
                return super.getInputStream();
            }
            Account own = new Account(
                    Keys.hash(Keys.bearer(getHeader("Authorization")).orElse("")), maxBytes.getAsInt());
            account = own;
            if (getContentLengthLong() < 0) {
                return new CountedBody(super.getInputStream(), this, own);
            }
            charge(own, getContentLengthLong());
            return super.getInputStream();
        }

        /** Raises this request's share of the account to {@code bytes}. */
        synchronized void charge(Account own, long bytes) {
            if (bytes > own.maxBytes()) {
                throw new RefusedException(
                        413,
                        "too-large",
                        "The body is larger than the " + (own.maxBytes() >> 10) + " KiB that this key may send here.");
            }
            if (bytes > SMALL_BYTES) {
                long total = bytesUnderWay.merge(own, bytes - chargedBytes, Long::sum);
                chargedBytes = bytes;
                if (total > Math.min(2L * own.maxBytes(), MAX_UNDER_WAY_BYTES)) {
                    release();
                    throw new RefusedException(
                            429,
                            "too-many-requests",
                            "This key has too many large requests under way. Wait for their answers.");
                }
            }
        }

        synchronized void release() {
            long bytes = chargedBytes;
            chargedBytes = 0;
            if (account != null && bytes > 0) {
                bytesUnderWay.computeIfPresent(account, (own, total) -> total == bytes ? null : total - bytes);
            }
        }

        /** The server also calls this after a timeout or an error. */
        @Override
        public void onComplete(AsyncEvent event) {
            release();
        }

        @Override
        public void onTimeout(AsyncEvent event) {}

        @Override
        public void onError(AsyncEvent event) {}

        @Override
        public void onStartAsync(AsyncEvent event) {
            event.getAsyncContext().addListener(this);
        }
    }

    /** A body of no stated length, which is charged as it arrives. */
    private static final class CountedBody extends ServletInputStream {
        private final ServletInputStream in;
        private final BoundedRequest request;
        private final Account account;
        private long readBytes;

        CountedBody(ServletInputStream in, BoundedRequest request, Account account) {
            this.in = in;
            this.request = request;
            this.account = account;
        }

        @Override
        public int read() throws IOException {
            int next = in.read();
            count(next < 0 ? 0 : 1);
            return next;
        }

        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
            int bytes = in.read(buffer, offset, length);
            count(Math.max(bytes, 0));
            return bytes;
        }

        private void count(int bytes) {
            readBytes += bytes;
            request.charge(account, readBytes);
        }

        @Override
        public boolean isFinished() {
            return in.isFinished();
        }

        @Override
        public boolean isReady() {
            return in.isReady();
        }

        @Override
        public void setReadListener(ReadListener listener) {
            in.setReadListener(listener);
        }
    }
}
