package org.commonwatt.wam.clearing;

import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.wam.nodes.Assigner;
import org.commonwatt.wam.nodes.Node;
import org.commonwatt.wam.nodes.NodeClient;

/** How an attempt reaches the nodes: {@link Assigner} chooses the replicas, and {@link NodeClient} calls them. */
interface NodeLink {
    Map<String, Node> review();

    Map<String, Node> failOver(Collection<String> communities, Set<Long> failed);

    long registryVersion();

    <T> CompletableFuture<T> post(Node node, String path, Object body, Class<T> type, Duration timeout);

    static NodeLink of(Assigner assigner, NodeClient client) {
        return new NodeLink() {
            @Override
            public Map<String, Node> review() {
                return assigner.review();
            }

            @Override
            public Map<String, Node> failOver(Collection<String> communities, Set<Long> failed) {
                return assigner.failOver(communities, failed);
            }

            @Override
            public long registryVersion() {
                return assigner.registryVersion();
            }

            @Override
            public <T> CompletableFuture<T> post(Node node, String path, Object body, Class<T> type, Duration timeout) {
                return client.post(node, path, body, type, timeout);
            }
        };
    }
}
