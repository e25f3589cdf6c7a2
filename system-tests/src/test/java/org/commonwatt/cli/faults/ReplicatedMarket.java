package org.commonwatt.cli.faults;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.cli.admin.MarketLoad;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.commonwatt.cli.stack.Supervisor;
import org.commonwatt.lam.LamApplication;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.WamApplication;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.keys.KeySpec;
import org.commonwatt.wam.registry.Schedule;
import org.commonwatt.wire.Keys;

/** PostgreSQL, two WAMs and two nodes as processes. Community a has only the main node; b runs on the spare. */
final class ReplicatedMarket implements AutoCloseable {
    static final Duration PATIENCE = Duration.ofSeconds(90);

    final String operatorKey = Keys.generate();
    final String metricsKey = Keys.generate();
    final SigningKey signingKey = SigningKey.generate();
    final Home a = new Home("a", 2);
    final Home b = new Home("b", 7);
    final List<Service> wams = new ArrayList<>();
    private final List<Service> nodes = new ArrayList<>();
    private final Supervisor supervisor = new Supervisor();
    EmbeddedPostgres postgres;
    Service mainNode;
    Service spareNode;

    /** The WAM that the operator calls. */
    Service front;

    static org.awaitility.core.ConditionFactory soon() {
        return await().atMost(PATIENCE);
    }

    void start(Path folder) throws IOException {
        Files.writeString(folder.resolve("operator.key"), operatorKey);
        Files.writeString(folder.resolve("signing.pem"), signingKey.toPem());
        postgres = supervisor.startPostgres(folder.resolve("postgres"));
        Map<String, String> environment = new HashMap<>(postgres.environment());
        environment.put("COMMONWATT_DATA", folder.toString());
        for (int n = 1; n <= 2; n++) {
            wams.add(new Service(supervisor, WamApplication.class, folder.resolve("wam-" + n + ".log"), environment));
        }
        wams.forEach(Service::start);
        wams.forEach(Service::awaitReady);
        front = wams.get(0);
        enrol();
        mainNode = startNode(folder.resolve("main-node.log"), "a", "b");
        spareNode = startNode(folder.resolve("spare-node.log"), "b");
        soon().until(() -> operator().items("/nodes"), found -> found.size() == 2)
                .forEach(node -> operator().send("POST", "/nodes/" + node.get("id") + "/approve", null));
        a.start(List.of(URI.create(mainNode.url)), issue(Role.GATEWAY, "a"));
        // It has to learn of its other replica.
        b.start(List.of(URI.create(mainNode.url)), issue(Role.GATEWAY, "b"));
        awaitWhole();
    }

    /** Until every process is ready, and each community's agent is on its usual node. */
    void awaitWhole() {
        wams.forEach(Service::awaitReady);
        nodes.forEach(Service::awaitReady);
        soon().until(() -> operator().items("/nodes").stream()
                .allMatch(node -> node.get("alive").asBoolean()
                        && node.get("running").size() == 1
                        && node.get("connected").asInt() == 2));
    }

    /** Gives the leader, and turns the operator to the other replica. */
    Service leader() {
        Service leader = soon().until(
                        () -> wams.stream()
                                .filter(wam -> wam.metric(operatorKey, "commonwatt_leader") == 1)
                                .toList(),
                        leaders -> leaders.size() == 1)
                .get(0);
        front = wams.get(1 - wams.indexOf(leader));
        return leader;
    }

    WamApi operator() {
        return front.as(operatorKey);
    }

    void allowSeconds(int seconds) {
        operator().send("PUT", "/market/schedule", new Schedule(60, seconds, 0, null));
    }

    /** The first column of each row, as text. */
    List<String> sql(String query) throws SQLException {
        try (Connection connection =
                        DriverManager.getConnection(postgres.jdbcUrl(), postgres.user(), postgres.password());
                ResultSet rows = connection.createStatement().executeQuery(query)) {
            List<String> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getString(1));
            }
            return values;
        }
    }

    private void enrol() {
        Market market = new Market(
                new Tariff(0.3, 0.05),
                null,
                List.of(),
                List.of(new Community("a", null, 0.005), new Community("b", null, 0.005)),
                List.of());
        Scenario scenario = new Scenario(
                "faults", "EUR", 60, ZoneId.of("UTC"), market, Map.of("a", List.of(), "b", List.of()), Set.of());
        operator().send("PUT", "/market", MarketLoad.setup(scenario, Settings.defaults(), 100_000L));
        allowSeconds(300);
        for (Home home : List.of(a, b)) {
            operator()
                    .send(
                            "POST",
                            "/communities/" + home.community + "/members",
                            Map.of(
                                    "members",
                                    home.prosumers().stream()
                                            .map(id -> Map.of("id", id))
                                            .toList()));
        }
    }

    private Service startNode(Path log, String... communities) {
        Service node = new Service(
                supervisor,
                LamApplication.class,
                log,
                Map.of(
                        "COMMONWATT_WAM_URL",
                        wams.get(0).url + "," + wams.get(1).url,
                        "COMMONWATT_KEY",
                        issue(Role.NODE, communities),
                        "COMMONWATT_METRICS_KEY",
                        metricsKey));
        nodes.add(node);
        node.start();
        return node;
    }

    private String issue(Role role, String... communities) {
        return operator()
                .send("POST", "/keys", new KeySpec(role, null, List.of(communities), null))
                .at("/items/0/key")
                .asString();
    }

    @Override
    public void close() {
        a.close();
        b.close();
        nodes.forEach(Service::kill);
        wams.forEach(Service::kill);
        supervisor.close();
    }
}
