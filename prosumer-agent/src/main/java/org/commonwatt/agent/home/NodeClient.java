package org.commonwatt.agent.home;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.commonwatt.agent.AgentSettings;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;

/** Blocking calls to the first of a home's nodes that answers. */
final class NodeClient {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final long PAUSE_MILLIS = 500;

    /** A node may need a moment to hear of a new key. */
    private static final int MAX_REFUSALS = 4;

    private final HttpClient http;
    private final AgentSettings settings;
    private final long maxRounds;
    private final Consumer<String> log;

    NodeClient(HttpClient http, AgentSettings settings, long maxRounds, Consumer<String> log) {
        this.http = http;
        this.settings = settings;
        this.maxRounds = maxRounds;
        this.log = log;
    }

    <T> T call(String method, String path, @Nullable Object body, Class<T> type)
            throws IOException, InterruptedException {
        Map<URI, String> told = new HashMap<>();
        int refusals = 0;
        for (long round = 0; round < maxRounds; round++) {
            int refusing = 0;
            for (URI node : settings.nodes()) {
                try {
                    return new JsonClient(http, node.toString(), settings.key())
                            .call(method, path, body, type, TIMEOUT)
                            .get();
                } catch (ExecutionException e) {
                    Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
                    int status = cause instanceof RefusedException refusal ? refusal.status() : 0;
                    if (cause instanceof RefusedException refusal
                            && Set.of(400, 403, 413, 422).contains(status)) {
                        throw new BadInputException(Stream.concat(
                                        Stream.of(new Fault(node.toString(), "refused this: " + refusal.getMessage())),
                                        refusal.faults().stream())
                                .toList());
                    }
                    refusing += status == 401 ? 1 : 0;
                    String why = status == 401
                            ? node + " refused the key"
                            : node + ": " + JsonClient.describe(cause) + " (still trying)";
                    if (!why.equals(told.put(node, why))) {
                        log.accept(why);
                    }
                }
            }
            if (refusing == settings.nodes().size() && ++refusals == MAX_REFUSALS) {
                throw new BadInputException(
                        "key",
                        "is wrong, revoked, or for a community that this node does not serve; ask your community's operator");
            }
            Thread.sleep(PAUSE_MILLIS * Math.min(1 + round / 20, 10));
        }
        throw new IOException("No node gave a usable answer.");
    }
}
