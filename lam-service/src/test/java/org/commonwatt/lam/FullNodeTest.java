package org.commonwatt.lam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.ConfigurableApplicationContext;

class FullNodeTest {
    @Test
    void aNodeTakesANewKeyFromItsFileAndWhenFullRefusesOnlyNewAgents(@TempDir Path folder) throws IOException {
        Path keyFile = Files.writeString(folder.resolve("node.key"), Keys.generate());
        List<Socket> idle = new ArrayList<>();
        try (FakeWam wam = new FakeWam();
                ConfigurableApplicationContext node = LamApplication.start(
                        "--server.port=0",
                        "--server.address=127.0.0.1",
                        "--server.tomcat.max-connections=16",
                        "--commonwatt.wam-url=" + wam.url(),
                        "--commonwatt.key-file=" + keyFile,
                        "--commonwatt.hold-time=100ms")) {
            wam.approved = true;
            Files.writeString(keyFile, wam.nodeKey);
            await().until(() -> wam.heartbeat != null);
            String url = wam.heartbeat.url();
            wam.enrol("c", url, List.of("ada", "bo"), "ada", "bo");
            JsonClient ada = new JsonClient(HttpClients.builder(null).build(), url, "ada");
            JsonClient bo = new JsonClient(HttpClients.builder(null).build(), url, "bo");
            await().ignoreExceptions().until(() -> poll(ada).join().type() == AgentMessages.Type.IDLE);

            int port = node.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
            // Two past the limit of 12 agents, since Tomcat's count lags by one for a moment after each accept.
            while (idle.size() < 12) {
                idle.add(new Socket(InetAddress.getLoopbackAddress(), port));
            }
            assertThat(poll(bo).handle((message, failure) -> failure).join())
                    .cause()
                    .isInstanceOfSatisfying(
                            RefusedException.class,
                            full -> assertThat(full.status() + " " + full.reason())
                                    .isEqualTo("503 node-full"));
            assertThat(bo.send("GET", "/actuator/health/liveness", null, FakeClearing.PATIENCE)
                            .join()
                            .statusCode())
                    .isEqualTo(200);
            assertThat(poll(ada).join().type()).isEqualTo(AgentMessages.Type.IDLE);

            idle.get(0).close();
            idle.get(1).close();
            await().ignoreExceptions().until(() -> poll(bo).join().type() == AgentMessages.Type.IDLE);
        } finally {
            for (Socket socket : idle) {
                socket.close();
            }
        }
    }

    private static CompletableFuture<AgentMessages.Message> poll(JsonClient agent) {
        return agent.call(
                "POST",
                AgentMessages.BIDS,
                new AgentMessages.Poll(null, null, null, null),
                AgentMessages.Message.class,
                FakeClearing.PATIENCE);
    }
}
