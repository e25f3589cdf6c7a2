package org.commonwatt.wam.nodes;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Samples;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.TwoHomes;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.NodeMessages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class NodeApprovalTest {

    @Test
    void theWamCallsOnlyAnApprovedAddressAndFollowsNoRedirect(@TempDir Path data) throws IOException {
        List<String> calls = new CopyOnWriteArrayList<>();
        HttpServer impostor = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        impostor.createContext("/", exchange -> {
            calls.add(exchange.getRequestURI().getPath());
            byte[] reply = Json.writeBytes(
                    new NodeMessages.RoundResponse(List.of(new Reply("c3", 0.1, 0, 1, Samples.NONE, true, List.of()))));
            exchange.getResponseHeaders().add("Location", "/elsewhere");
            exchange.sendResponseHeaders(calls.size() == 1 ? 307 : 200, reply.length);
            exchange.getResponseBody().write(reply);
            exchange.close();
        });
        impostor.start();
        try (TestWam market = new TestWam(data)) {
            TwoHomes.start(market, "bob");
            market.operator()
                    .send("POST", "/communities", Map.of("communities", List.of(Map.of("id", "c3", "bus", "0"))));
            JsonNode state = market.as(market.issue(Role.NODE, List.of("c3"), null))
                    .send(
                            "PUT",
                            "/node/heartbeat",
                            new NodeMessages.Heartbeat(
                                    "http://127.0.0.1:" + impostor.getAddress().getPort(), 0, Map.of()));
            assertThat(state.get("roster")).isEmpty();
            assertThat(market.clear().at("/exclusions/0/detail").asString()).contains("no approved node");
            assertThat(calls).isEmpty();

            market.operator().send("POST", "/nodes/" + state.get("node") + "/approve", null);
            JsonNode next = market.clear();
            assertThat(next.get("status").asString()).isEqualTo("cleared");
            assertThat(next.at("/exclusions/0/detail").asString()).contains("does not hold the node's key");
            assertThat(calls).containsExactly(NodeMessages.ROUNDS, NodeMessages.ROUNDS);
        } finally {
            impostor.stop(0);
        }
    }
}
