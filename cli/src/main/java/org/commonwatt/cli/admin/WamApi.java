package org.commonwatt.cli.admin;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.UnaryOperator;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/**
 * Blocking calls to a WAM. A refusal is thrown as {@link RefusedException}, and no answer as an
 * {@link UncheckedIOException} whose message names the address.
 */
public final class WamApi {
    private static final String PREFIX = "/api/v1";
    private static final Duration TIMEOUT = Duration.ofSeconds(60);

    private final HttpClient http;
    private final JsonClient client;
    private final String url;

    public WamApi(HttpClient http, String url, String key) {
        this.http = http;
        this.client = new JsonClient(http, url, key);
        this.url = url;
    }

    /** An id as one segment of a path, or as a query's value. */
    public static String encode(Object id) {
        return URLEncoder.encode(id.toString(), StandardCharsets.UTF_8).replace("+", "%20");
    }

    /** Paths start below {@code /api/v1}. */
    public JsonNode get(String path) {
        return send("GET", path, null);
    }

    /** Every item of a list, through all its pages. */
    public List<JsonNode> items(String path) {
        List<JsonNode> items = new ArrayList<>();
        for (JsonNode page = get(path);
                ;
                page = get(path + (path.contains("?") ? "&" : "?") + "cursor="
                        + encode(page.get("next").asString()))) {
            page.get("items").forEach(items::add);
            if (!page.hasNonNull("next")) {
                return items;
            }
        }
    }

    public JsonNode send(String method, String path, @Nullable Object body) {
        return json(client.send(method, PREFIX + path, body, TIMEOUT));
    }

    /** For a request that needs its own headers or body. */
    public JsonNode send(String path, UnaryOperator<HttpRequest.Builder> request) {
        return json(client.send(request.apply(client.request(PREFIX + path)), TIMEOUT));
    }

    /** Streams a response of any length to {@code out}. */
    public void download(String path, OutputStream out) {
        HttpResponse<InputStream> response = join(http.sendAsync(
                client.request(PREFIX + path).timeout(TIMEOUT).build(), HttpResponse.BodyHandlers.ofInputStream()));
        try (InputStream body = response.body()) {
            if (response.statusCode() != 200) {
                throw JsonClient.refusal(response.statusCode(), body.readAllBytes());
            }
            body.transferTo(out);
        } catch (IOException e) {
            throw new UncheckedIOException("The download from " + url + " broke off: " + JsonClient.describe(e), e);
        }
    }

    /** Part of an answer, as a record. Keys that the record lacks are ignored. */
    public static <T> T as(JsonNode json, Class<T> type) {
        return Json.readLenient(Json.writeBytes(json), type);
    }

    private JsonNode json(CompletableFuture<HttpResponse<byte[]>> call) {
        try {
            return Json.mapper().readTree(join(call).body());
        } catch (JacksonException e) {
            throw new UncheckedIOException("What answers at " + url + " is not a WAM", new IOException(e));
        }
    }

    private <T> T join(CompletableFuture<T> call) {
        try {
            return call.join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof RefusedException refused) {
                throw refused;
            }
            throw new UncheckedIOException(
                    "No answer from the WAM at " + url + ": " + JsonClient.describe(e), new IOException(e));
        }
    }
}
