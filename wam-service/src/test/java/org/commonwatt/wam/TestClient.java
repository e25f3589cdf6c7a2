package org.commonwatt.wam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.RefusedException;
import tools.jackson.databind.JsonNode;

/** Blocking calls with one key. Paths start below {@code /api/v1}, and a refusal is a {@link RefusedException}. */
public record TestClient(JsonClient client) {
    private static final String PREFIX = "/api/v1";

    public static String encode(String id) {
        return URLEncoder.encode(id, StandardCharsets.UTF_8).replace("+", "%20");
    }

    public static void assertRefused(int status, Runnable call) {
        assertThatThrownBy(call::run)
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.status()).isEqualTo(status));
    }

    public JsonNode get(String path) {
        return send("GET", path, null);
    }

    /** Every item of a list, through all its pages. */
    public List<JsonNode> items(String path) {
        List<JsonNode> items = new ArrayList<>();
        JsonNode page = get(path);
        page.get("items").forEach(items::add);
        while (page.hasNonNull("next")) {
            page = get(path + (path.contains("?") ? "&" : "?") + "cursor="
                    + encode(page.get("next").asString()));
            page.get("items").forEach(items::add);
        }
        return items;
    }

    public JsonNode send(String method, String path, Object body) {
        return Json.mapper().readTree(join(client.send(method, PREFIX + path, body, TestWam.TIMEOUT)));
    }

    /** Posts text as it is, which need not be the JSON that it claims to be. */
    public void postRaw(String path, String body) {
        join(client.send(
                request(path)
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(body)),
                TestWam.TIMEOUT));
    }

    /** An answer that is not JSON. */
    public String text(String path) {
        return join(client.send(request(path), TestWam.TIMEOUT));
    }

    /** The start of a request that carries the key, for a test of statuses or headers. */
    public HttpRequest.Builder request(String path) {
        return client.request(PREFIX + path);
    }

    private static String join(CompletableFuture<HttpResponse<byte[]>> call) {
        try {
            return new String(call.join().body(), StandardCharsets.UTF_8);
        } catch (CompletionException e) {
            throw e.getCause() instanceof RefusedException refused ? refused : e;
        }
    }
}
