package org.commonwatt.wire;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.commonwatt.market.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * Calls one of our services with a bearer key. A future fails with {@link RefusedException} when the service says no,
 * and with an {@link IOException} when there is no usable answer. The timeout covers the body too.
 */
public final class JsonClient {
    private final HttpClient http;
    private final String baseUrl;
    private final String key;

    /** Takes a client from {@link HttpClients}, which many instances may share. */
    public JsonClient(HttpClient http, String baseUrl, String key) {
        this.http = http;
        this.baseUrl = baseUrl.endsWith("/") ? baseUrl.substring(0, baseUrl.length() - 1) : baseUrl;
        this.key = key;
    }

    /** Sends {@code body} as JSON, and reads the answer as {@code type}. For no answer, use {@code Void.class}. */
    public <T> CompletableFuture<T> call(
            String method, String path, @Nullable Object body, Class<T> type, Duration timeout) {
        return send(method, path, body, timeout).thenApply(response -> read(response, type));
    }

    /** The whole of a successful response. */
    public CompletableFuture<HttpResponse<byte[]>> send(
            String method, String path, @Nullable Object body, Duration timeout) {
        HttpRequest.Builder request = request(path);
        if (body == null) {
            request.method(method, HttpRequest.BodyPublishers.noBody());
        } else {
            request.header("Content-Type", "application/json")
                    .method(method, HttpRequest.BodyPublishers.ofByteArray(Json.writeBytes(body)));
        }
        return send(request, timeout);
    }

    /** The start of a request that carries the key, for one that needs its own headers or body. */
    public HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create(baseUrl + path)).header("Authorization", "Bearer " + key);
    }

    public CompletableFuture<HttpResponse<byte[]>> send(HttpRequest.Builder request, Duration timeout) {
        CompletableFuture<HttpResponse<byte[]>> exchange =
                http.sendAsync(request.build(), HttpResponse.BodyHandlers.ofByteArray());
        return exchange.copy()
                .orTimeout(Math.max(timeout.toMillis(), 1), TimeUnit.MILLISECONDS)
                .handle((response, failure) -> {
                    if (failure instanceof TimeoutException) {
                        exchange.cancel(true);
                        throw new CompletionException(new java.net.http.HttpTimeoutException(
                                "no answer within " + timeout.toMillis() + " ms"));
                    }
                    if (failure != null) {
                        throw failure instanceof CompletionException wrapped
                                ? wrapped
                                : new CompletionException(failure);
                    }
                    if (response.statusCode() / 100 != 2) {
                        throw refusal(response.statusCode(), response.body());
                    }
                    return response;
                });
    }

    /** The body of a response, as {@code type}. */
    @SuppressWarnings("NullAway") // The one value of Void is null.
    public static <T> T read(HttpResponse<byte[]> response, Class<T> type) {
        try {
            return type == Void.class ? null : Json.readLenient(response.body(), type);
        } catch (BadInputException e) {
            throw new CompletionException(new IOException("the answer is not understood: " + e.getMessage(), e));
        }
    }

    /** What a response with this status, which is not a success, and this body says. */
    public static RefusedException refusal(int status, byte[] body) {
        try {
            Problem problem = Json.readLenient(body, Problem.class);
            return new RefusedException(status, problem.reason(), problem.detail(), problem.faults());
        } catch (BadInputException e) {
            return new RefusedException(
                    status,
                    "unexpected-answer",
                    "The answer was HTTP " + status
                            + (status / 100 == 3 ? ", a redirect, which is never followed." : "."));
        }
    }

    /** Why a call failed, in a few words. */
    public static String describe(Throwable failure) {
        Throwable cause =
                failure instanceof CompletionException && failure.getCause() != null ? failure.getCause() : failure;
        if (cause instanceof java.net.ConnectException) {
            return "cannot connect";
        }
        return cause.getMessage() == null ? cause.getClass().getSimpleName() : cause.getMessage();
    }
}
