package org.commonwatt.wam.nodes;

import java.io.IOException;
import java.net.http.HttpClient;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.wam.WamProperties;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.WamToken;
import org.springframework.stereotype.Component;

/** Calls approved nodes. The WAM shows a signed token, and takes only an answer that proves the node's key. */
@Component
public class NodeClient {
    /** Long enough to forgive a node's clock, and short enough that an overheard token soon lapses. */
    private static final Duration TOKEN_LIFE = Duration.ofMinutes(10);

    private record Token(String text, Instant renewal) {}

    private final HttpClient http;
    private final SigningKey key;
    private final Map<Long, Token> tokens = new ConcurrentHashMap<>();

    NodeClient(WamProperties properties, SigningKey key) {
        this.http = HttpClients.builder(properties.caFile() == null ? null : Path.of(properties.caFile()))
                .build();
        this.key = key;
    }

    public <T> CompletableFuture<T> post(Node node, String path, Object body, Class<T> type, Duration timeout) {
        String token = token(node.id());
        return new JsonClient(http, node.url(), token)
                .send("POST", path, body, timeout)
                .thenApply(response -> {
                    byte[] proof = response.headers()
                            .firstValue(WamToken.PROOF_HEADER)
                            .orElse("")
                            .getBytes(StandardCharsets.UTF_8);
                    if (!MessageDigest.isEqual(
                            proof, WamToken.proof(token, node.key().hash()).getBytes(StandardCharsets.UTF_8))) {
                        throw new CompletionException(
                                new IOException("what answered there does not hold the node's key"));
                    }
                    return JsonClient.read(response, type);
                });
    }

    /** Nodes check a token against the real time, whatever clock the market runs on. */
    private String token(long node) {
        Instant now = Instant.now();
        return tokens.compute(
                        node,
                        (id, known) -> known != null && now.isBefore(known.renewal())
                                ? known
                                : new Token(
                                        WamToken.issue(key, id, now.plus(TOKEN_LIFE)),
                                        now.plus(TOKEN_LIFE.dividedBy(2))))
                .text();
    }
}
