package org.commonwatt.agent;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The nodes that an agent may connect to, and the current one. */
final class Replicas {
    private static final int MAX_LEARNED_NODES = 16;

    private final List<URI> configured;
    private List<String> advertised = List.of();
    private List<URI> learned = List.of();
    private volatile URI current;

    Replicas(List<URI> configured) {
        this.configured = configured;
        this.current = configured.get(0);
    }

    static boolean isUsable(URI node) {
        return node.getHost() != null && (isSecure(node) || "http".equalsIgnoreCase(node.getScheme()));
    }

    private static boolean isSecure(URI node) {
        return "https".equalsIgnoreCase(node.getScheme());
    }

    URI current() {
        return current;
    }

    /** Takes the current node's list. A node that was reached over TLS cannot send the key out in the clear. */
    void learn(List<String> nodes) {
        if (!nodes.equals(advertised)) {
            advertised = nodes;
            learned = nodes.stream()
                    .flatMap(node -> parse(node).stream())
                    .filter(node -> isUsable(node) && (isSecure(node) || !isSecure(current)))
                    .limit(MAX_LEARNED_NODES)
                    .toList();
        }
    }

    /** Switches to the active replica, which is the first that was named. */
    void follow() {
        if (learned.isEmpty() || learned.get(0).equals(current)) {
            rotate();
        } else {
            current = learned.get(0);
        }
    }

    void rotate() {
        List<URI> all =
                Stream.concat(learned.stream(), configured.stream()).distinct().toList();
        current = all.get((all.indexOf(current) + 1) % all.size());
    }

    private static Optional<URI> parse(String node) {
        try {
            return Optional.of(new URI(node));
        } catch (URISyntaxException e) {
            return Optional.empty();
        }
    }
}
