package org.commonwatt.lam;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.NodeMessages.AgentKey;
import org.commonwatt.wire.NodeMessages.AwardQuery;
import org.commonwatt.wire.NodeMessages.Heartbeat;
import org.commonwatt.wire.NodeMessages.NodeState;
import org.commonwatt.wire.NodeMessages.Roster;

/** The WAM's routes for nodes, over a roster and a record that tests write. */
final class FakeWam implements AutoCloseable {
    static final long NODE = 7;

    final SigningKey signingKey = SigningKey.generate();
    final String nodeKey = Keys.generate();
    final List<NodeMessages.Announcement> committed = new CopyOnWriteArrayList<>();
    volatile boolean approved;
    volatile boolean away;
    volatile Heartbeat heartbeat;

    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final Map<String, Roster> rosters = new TreeMap<>();
    private long version = 1;

    FakeWam() throws IOException {
        server.createContext(NodeMessages.HEARTBEAT, http -> answer(http, Heartbeat.class, this::state));
        server.createContext(NodeMessages.AWARDS, http -> answer(http, AwardQuery.class, this::awards));
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** Each key is named after the community or the one prosumer that it acts for. */
    synchronized void enrol(String community, String activeNode, List<String> members, String... keys) {
        List<AgentKey> hashed = Arrays.stream(keys)
                .map(key -> new AgentKey(Keys.hash(key), key.equals(community) ? null : List.of(key)))
                .toList();
        List<String> nodes = Stream.of(activeNode, heartbeat.url()).distinct().toList();
        rosters.put(community, new Roster(community, activeNode, nodes, members, hashed));
        version++;
    }

    synchronized long version() {
        return version;
    }

    private synchronized NodeState state(Heartbeat beat) {
        heartbeat = beat;
        List<Roster> roster = approved ? List.copyOf(rosters.values()) : List.of();
        return new NodeState(
                NODE, approved, version, signingKey.publicKey(), 0, beat.registryVersion() == version ? null : roster);
    }

    /** One outcome a page, so that every fetch has to follow {@code next}. */
    private AgentMessages.AwardPage awards(AwardQuery query) {
        List<AgentMessages.AwardNotice> later = committed.stream()
                .filter(each -> each.outcome().clearing() > query.after())
                .flatMap(each -> each.communities().stream()
                        .filter(own -> own.community().equals(query.community()))
                        .map(own -> own.notices(each.outcome()).apply(query.prosumers())))
                .toList();
        return later.size() > 1
                ? new AgentMessages.AwardPage(
                        later.subList(0, 1), later.get(0).outcome().clearing())
                : new AgentMessages.AwardPage(later, null);
    }

    private <T> void answer(HttpExchange http, Class<T> type, Function<T, Object> route) throws IOException {
        try (http) {
            T request = Json.read(http.getRequestBody().readAllBytes(), type);
            if (away || !("Bearer " + nodeKey).equals(http.getRequestHeaders().getFirst("Authorization"))) {
                http.sendResponseHeaders(away ? 503 : 401, -1);
                return;
            }
            byte[] body = Json.writeBytes(route.apply(request));
            http.sendResponseHeaders(200, body.length);
            http.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
