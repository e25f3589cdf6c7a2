package org.commonwatt.lam.internal.uplink;

import java.net.http.HttpClient;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.lam.internal.config.NodeKey;
import org.commonwatt.lam.internal.config.NodeProperties;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.RefusedException;

/** Calls the WAM at the address that last answered, and at each of the others in turn if that one does not. */
final class WamReplicas {
    private final HttpClient http;
    private final List<String> urls;
    private final NodeKey key;
    private volatile int current;

    WamReplicas(NodeProperties properties, NodeKey key) {
        this.key = key;
        http = HttpClients.builder(properties.caFile().isEmpty() ? null : Path.of(properties.caFile()))
                .build();
        urls = properties.wamUrls();
    }

    /**
     * Only for requests that are safe to repeat.
     *
     * @param failoverTimeout replaces {@code timeout} for the first address, if there is another to turn to
     */
    <T> CompletableFuture<T> call(
            String method, String path, Object body, Class<T> type, Duration failoverTimeout, Duration timeout) {
        List<JsonClient> clients =
                urls.stream().map(url -> new JsonClient(http, url, key.text())).toList();
        int first = current;
        CompletableFuture<T> answer =
                clients.get(first).call(method, path, body, type, clients.size() > 1 ? failoverTimeout : timeout);
        for (int step = 1; step < clients.size(); step++) {
            int next = (first + step) % clients.size();
            answer = answer.exceptionallyCompose(failure -> {
                // Replicas share a database, so they would all refuse alike.
                if (failure.getCause() instanceof RefusedException refusal && refusal.status() / 100 == 4) {
                    return CompletableFuture.failedFuture(failure);
                }
                current = next;
                return clients.get(next).call(method, path, body, type, timeout);
            });
        }
        return answer;
    }
}
