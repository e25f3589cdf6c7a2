package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.commonwatt.agent.Agent;
import org.commonwatt.agent.AgentRuntime;
import org.commonwatt.agent.AgentSettings;
import org.commonwatt.agent.Bidder;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.ModelBidder;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.Commonwatt;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Community;
import org.commonwatt.market.Market;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.JsonClient;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/**
 * A real WAM, node and agents where tariffs differ. With a = 0.01 and a charge of 0.02 on what is bought, Sun's 4 kW go
 * to Dear at 0.40 − 0.02 − 4 · 0.01 = 0.34. Cheap, who pays 0.15, shares nothing, and Gap's tariff has run out.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OwnPricesMarketTest {
    private static final double NO_CAP = Double.POSITIVE_INFINITY;
    private static final List<Prosumer> HOMES = List.of(
            new Prosumer("sun", 1, 0, 5, 0, 0, NO_CAP),
            new Prosumer("cheap", 2, 0, 0, 0, 0, NO_CAP),
            new Prosumer("dear", 6, 0, 0, 0, 0, NO_CAP),
            new Prosumer("gap", 1, 0, 0, 0, 0, NO_CAP));

    private final AgentRuntime runtime = new AgentRuntime(null);
    private TestMarket market;
    private String node;

    /** Reads only a quote's {@code utility}, as the agent of release 0.1.0 does. */
    private record UtilityBidder(List<String> prosumers, List<CheckedOutcome> outcomes) implements Bidder {
        @Override
        public double[] bid(String prosumer, AgentMessages.QuoteNotice quote) {
            double[] sharedKw = new double[quote.prices().length];
            HOMES.get(prosumers.indexOf(prosumer)).bid(quote.prices(), quote.elasticity(), quote.utility(), sharedKw);
            return sharedKw;
        }

        @Override
        public void take(CheckedOutcome outcome) {
            outcomes.add(outcome);
        }
    }

    @BeforeAll
    void start(@TempDir Path data) {
        market = new TestMarket(data);
        Market street = new Market(
                new Tariff(0.3, 0.1), "0", List.of(), List.of(new Community("street", "0", 0.01)), List.of());
        market.enrol(
                new Scenario("street", "EUR", 60, ZoneId.of("UTC"), street, Map.of("street", HOMES), Set.of()),
                Settings.fast(1e-6));
        giveTariff("cheap", Map.of("buyPrice", 0.15, "sellPrice", 0.05));
        giveTariff("dear", Map.of("buyPrice", 0.4, "sellPrice", 0.1));
        giveTariff("gap", Map.of("buyPrice", 0.2, "sellPrice", 0.1, "end", "2020-01-01T00:00:00Z"));
        market.operator()
                .send(
                        "POST",
                        "/charges",
                        Map.of(
                                "charges",
                                List.of(Map.of(
                                        "name",
                                        "grid",
                                        "on",
                                        "bought",
                                        "perKwh",
                                        0.02,
                                        "start",
                                        "2020-01-01T00:00:00Z"))));
        node = market.startNode(List.of("street"));
    }

    private void giveTariff(String member, Map<String, Object> price) {
        market.operator()
                .send("POST", "/tariffs", Map.of("tariffs", List.of(Map.of("name", member, "prices", List.of(price)))));
        market.operator()
                .send(
                        "PUT",
                        "/communities/street/members/" + member + "/tariff",
                        Map.of("tariff", member, "from", "2019-01-01T00:00:00Z"));
    }

    @AfterAll
    void stop() {
        runtime.close();
        market.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void eachMemberBidsOnItsOwnPricesAndSeesNoOthers(boolean readsTerms, @TempDir Path folder) throws IOException {
        List<CheckedOutcome> outcomes = new CopyOnWriteArrayList<>();
        Bidder bidder = readsTerms
                ? new ModelBidder(HOMES, (outcome, dispatches) -> outcomes.add(outcome))
                : new UtilityBidder(HOMES.stream().map(Prosumer::id).toList(), outcomes);
        AgentSettings settings =
                new AgentSettings(List.of(URI.create(node)), market.issue(Role.GATEWAY, List.of("street"), null));
        Agent agent = Agent.start(runtime, settings, bidder);
        JsonNode clearing;
        CheckedOutcome outcome;
        try {
            market.awaitConnected(HOMES.size());
            clearing = market.clear();
            outcome = await().until(
                            () -> outcomes.stream()
                                    .filter(one -> one.notice().outcome().clearing()
                                            == clearing.get("id").asLong())
                                    .findFirst(),
                            Optional::isPresent)
                    .orElseThrow();
        } finally {
            agent.close();
        }

        assertThat(clearing.at("/communities/0/sharingPrice").asDouble()).isCloseTo(0.34, within(1e-6));
        assertThat(clearing.get("exclusions"))
                .map(out ->
                        out.get("prosumer").asString() + " " + out.get("reason").asString())
                .isEqualTo(
                        readsTerms ? List.of("gap no-price") : List.of("gap no-price", "sun bounded", "cheap bounded"));
        assertThat(outcome.faults()).isEmpty();
        assertThat(HOMES.stream()
                        .mapToDouble(home -> outcome.sharedKw(home.id()))
                        .toArray())
                .containsExactly(new double[] {4, 0, -4, 0}, within(1e-5));
        assertThat(outcome.notice().exclusions().get(0).detail())
                .startsWith("no-price: ")
                .contains("'gap'");

        AgentMessages.AwardNotice missed = missedBy("dear", clearing.get("id").asLong());
        assertThat(missed.utility()).isEqualTo(new Tariff(0.4, 0.1));
        assertThat(missed.terms()).isEqualTo(Map.of("dear", new Terms(new Tariff(0.4, 0.1), 0.02, 0)));
        assertThat(missed.exclusions()).isEmpty();
        assertVerifies(folder.resolve("audit.jsonl"));
    }

    private AgentMessages.AwardNotice missedBy(String member, long clearing) {
        String key = market.issue(Role.PROSUMER, List.of("street"), List.of(member));
        return new JsonClient(HttpClients.builder(null).build(), node, key)
                .call(
                        "GET",
                        AgentMessages.AWARDS + "?after=" + (clearing - 1),
                        null,
                        AgentMessages.AwardPage.class,
                        Duration.ofSeconds(60))
                .join()
                .items()
                .get(0);
    }

    private void assertVerifies(Path export) throws IOException {
        try (OutputStream out = Files.newOutputStream(export)) {
            market.operator().download("/audit", out);
        }
        assertThat(Files.readString(export)).contains("\"tariff\":[[0,1,2,-2]],\"charges\":[{\"name\":\"grid\"");
        StringWriter said = new StringWriter();
        int code = Commonwatt.run(new PrintWriter(said), new PrintWriter(said), "audit", "verify", export.toString());
        assertThat(code).as("%s", said).isZero();
    }
}
