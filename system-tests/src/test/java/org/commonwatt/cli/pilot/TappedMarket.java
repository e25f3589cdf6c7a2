package org.commonwatt.cli.pilot;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.cli.demo.TestMarket;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.WamToken;

/** A market of two communities that has cleared once, and whose traffic is all recorded. */
final class TappedMarket implements AutoCloseable {
    /** No two parameters share their digits, and no sum of them does, so a search for one finds nothing else. */
    static final List<Prosumer> HOMES = List.of(
            new Prosumer("ann", 3.14159265, 0.57721566, 9.86960440, 0.02718281, 0.01414213, Double.POSITIVE_INFINITY),
            new Prosumer("bob", 8.66025403, 0.69314718, 2.23606797, 0.04669201, 0.01732050, Double.POSITIVE_INFINITY),
            new Prosumer("cat", 6.02214076, 0.30102999, 1.61803398, 0.03678794, 0.02645751, Double.POSITIVE_INFINITY));

    final HttpClient http = HttpClients.builder(null).build();

    /** By the letters of routes.txt. Those of one community are for c1. */
    final Map<Character, String> keys = new TreeMap<>();

    final TestMarket market;
    final Wiretap wamTap;
    final Wiretap nodeTap;
    final String node;
    final long nodeId;

    /** From the start to the awards: without the API descriptions that other tests fetch, whose prose names costs. */
    final String traffic;

    TappedMarket(Path data) throws IOException {
        market = new TestMarket(data);
        Map<String, List<Prosumer>> members =
                new TreeMap<>(Map.of("c1", HOMES.subList(0, 2), "c2", HOMES.subList(2, 3)));
        Market two = new Market(
                new Tariff(0.3, 0.05),
                null,
                List.of(),
                List.of(new Community("c1", null, 0.005), new Community("c2", null, 0.005)),
                List.of());
        market.enrol(new Scenario("two", "EUR", 60, ZoneId.of("UTC"), two, members, Set.of()), Settings.defaults());
        int port = Ports.free();
        wamTap = new Wiretap(URI.create(market.url()).getPort());
        nodeTap = new Wiretap(port);
        keys.put('S', Keys.generate());
        node = market.startNode(
                members.keySet(),
                "commonwatt.metrics-key",
                keys.get('S'),
                "server.port",
                "" + port,
                "commonwatt.wam-url",
                wamTap.url(),
                "commonwatt.public-url",
                nodeTap.url());
        nodeId = market.operator().items("/nodes").get(0).get("id").asLong();
        market.startAgents(members);
        market.clear();
        await().until(() -> market.outcomes.size() == 2);
        traffic = wamTap.heard() + nodeTap.heard();
        List<String> own = List.of("c1");
        keys.put('M', market.operatorKey());
        keys.put('C', market.issue(Role.COMMUNITY_OPERATOR, own, null));
        keys.put('N', market.issue(Role.NODE, own, null));
        keys.put('P', market.issue(Role.PROSUMER, own, List.of("ann")));
        keys.put('G', market.issue(Role.GATEWAY, own, null));
        keys.put('V', market.issue(Role.VIEWER, null, null));
        keys.put('W', token(nodeId, Instant.now().plusSeconds(500)));
    }

    @Override
    public void close() throws IOException {
        market.close();
        wamTap.close();
        nodeTap.close();
    }

    String token(long forNode, Instant expiry) {
        return WamToken.issue(market.context().getBean(SigningKey.class), forNode, expiry);
    }
}
