package org.commonwatt.wam;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** A server on loopback that stands in for a source of prices or for a webhook. */
public final class MockSite implements AutoCloseable {
    /** Those that it has answered, in order. */
    public final List<Call> calls = new CopyOnWriteArrayList<>();

    private final HttpServer server;
    private volatile Function<String, Reply> replies = target -> Reply.ok("");

    /** {@code target} is the path and query. */
    public record Call(String target, Headers headers, String body, int status) {}

    public record Reply(int status, String body, Map<String, String> headers) {
        public static Reply ok(String body) {
            return of(200, body);
        }

        public static Reply of(int status, String body) {
            return new Reply(status, body, Map.of());
        }
    }

    public MockSite() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.createContext("/", exchange -> {
            try (exchange) {
                String target = exchange.getRequestURI().toString();
                String sent = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
                Reply reply = replies.apply(target);
                calls.add(new Call(target, exchange.getRequestHeaders(), sent, reply.status()));
                reply.headers().forEach(exchange.getResponseHeaders()::add);
                exchange.sendResponseHeaders(reply.status(), 0);
                exchange.getResponseBody().write(reply.body().getBytes(StandardCharsets.UTF_8));
            }
        });
        server.start();
    }

    public String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** From now on, answers each path and query so. */
    public void answer(Function<String, Reply> byTarget) {
        replies = byTarget;
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
