package org.commonwatt.lam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.agent.Agent;
import org.commonwatt.agent.AgentRuntime;
import org.commonwatt.agent.AgentSettings;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.ModelBidder;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Member;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Samples;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wire.AgentMessages;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Whole clearings with real agents. */
class AgentsTest extends RunningNode {
    private final AgentRuntime runtime = new AgentRuntime(null);
    private final Random random = new Random(1);
    private final Map<String, Prosumer> models = new HashMap<>();
    private final Map<String, Dispatch> dispatches = new ConcurrentHashMap<>();
    private final List<CheckedOutcome> outcomes = new CopyOnWriteArrayList<>();

    private Agent agent(List<String> nodes, String key, Long seenClearing, String... ids) {
        List<Prosumer> own = Arrays.stream(ids)
                .map(id -> models.computeIfAbsent(
                        id,
                        name -> new Prosumer(
                                name,
                                random.nextDouble(20),
                                0,
                                30,
                                random.nextDouble(0.1),
                                0.005,
                                Double.POSITIVE_INFINITY)))
                .toList();
        return Agent.start(
                runtime,
                new AgentSettings(
                        nodes.stream().map(URI::create).toList(), key, WAM.signingKey.publicKey(), seenClearing),
                new ModelBidder(own, (outcome, each) -> {
                    dispatches.putAll(each);
                    outcomes.add(outcome);
                }));
    }

    private List<Long> clearingsTaken() {
        return outcomes.stream()
                .map(taken -> taken.notice().outcome().clearing())
                .toList();
    }

    @AfterEach
    void stopAgents() {
        runtime.close();
        assertThat(outcomes).flatExtracting(CheckedOutcome::faults).isEmpty();
    }

    @Test
    void aGatewayAndSingleHomesClearToTheirBestResponses() {
        String[] homes = IntStream.range(0, 100).mapToObj(j -> "h" + j).toArray(String[]::new);
        WAM.enrol("homes", URL, List.of(homes), homes);
        WAM.enrol("gate", URL, List.of("g1", "g2", "g3"), "gate");
        Arrays.stream(homes).forEach(home -> agent(List.of(URL), home, null, home));
        agent(List.of(URL), "gate", null, "g1", "g2", "g3", "gone");
        await().until(() -> WAM.heartbeat
                .connected()
                .entrySet()
                .containsAll(Map.of("homes", 100, "gate", 3).entrySet()));
        List<Member> gate =
                List.of(new Member("g1", 0.01, null), new Member("g2", null, null), new Member("g3", null, null));

        Outcome outcome = new FakeClearing(HTTP, WAM, Map.of("homes", members(homes), "gate", gate)).clear();

        assertThat(outcome.status()).isEqualTo(Status.CLEARED);
        assertThat(outcome.exclusions()).isEmpty();
        await().until(() -> outcomes.size() == 101);
        assertThat(dispatches.values().stream().mapToDouble(Dispatch::sharedKw).sum())
                .isCloseTo(0, within(1e-3));
        assertThat(Math.abs(dispatches.get("g1").sharedKw())).isEqualTo(0.01);
        double[] price = {outcome.communities().get(1).sharingPrice()};
        for (String home : homes) {
            double[] bestKw = new double[1];
            models.get(home).bid(price, FakeClearing.ELASTICITY, FakeClearing.UTILITY, bestKw);
            assertThat(dispatches.get(home).sharedKw()).isEqualTo(bestKw[0]);
        }
    }

    @Test
    void aSilentAgentHoldsUpNoOtherCommunity() {
        WAM.enrol("a-waiting", URL, List.of("x1"), "x1");
        WAM.enrol("b-prompt", URL, List.of("y1"), "y1");
        agent(List.of(URL), "y1", null, "y1");
        FakeClearing clearing =
                new FakeClearing(HTTP, WAM, Map.of("a-waiting", members("x1"), "b-prompt", members("y1")));
        CompletableFuture<List<Reply>> round = clearing.open(1);
        List<Reply> prompt = List.of(new Reply("b-prompt", 0, 0, 0, Samples.NONE, false, List.of()));

        await().ignoreExceptions().until(() -> clearing.shares(1, prompt).isPresent());
        assertThat(round).isNotDone();
        agent(List.of(URL), "x1", null, "x1");
        assertThat(round.join()).flatExtracting(Reply::exclusions).isEmpty();
    }

    @Test
    void anAgentPassesADeadNodeAndTakesWhatItMissedInOrder() throws IOException {
        String dead;
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            dead = "http://127.0.0.1:" + socket.getLocalPort();
        }
        WAM.enrol("back", dead, List.of("k1", "k2"), "back");
        List<FakeClearing> missed =
                Stream.generate(() -> clearing("back", "k1", "k2")).limit(3).toList();
        missed.forEach(FakeClearing::fail);
        agent(List.of(dead, URL), "back", missed.get(0).id, "k1", "k2");
        assertThat(poll("back", ASK).join().type()).isEqualTo(AgentMessages.Type.MOVED);
        WAM.enrol("back", URL, List.of("k1", "k2"), "back");

        FakeClearing now = clearing("back", "k1", "k2");
        now.open(1).join();
        assertThat(clearingsTaken()).as("before it bids").containsExactly(missed.get(1).id, missed.get(2).id);
        now.attempt = 2;
        assertThat(now.clear().exclusions()).isEmpty();
        await().until(() -> clearingsTaken().equals(List.of(missed.get(1).id, missed.get(2).id, now.id)));
    }

    @Test
    void aMemberWithoutAnAgentTradesByItsStandingBid() {
        WAM.enrol("standing", URL, List.of("n1", "n2"), "n1");
        agent(List.of(URL), "n1", null, "n1");
        SupplyCurve fixed = new SupplyCurve(new double[] {0}, new double[] {3});
        List<Member> members = List.of(new Member("n1", null, null), new Member("n2", null, fixed));

        Outcome outcome = new FakeClearing(HTTP, WAM, Map.of("standing", members)).clear();

        assertThat(outcome.exclusions()).extracting(Exclusion::reason).containsExactly(Exclusion.Reason.OFFLINE);
        await().until(() -> outcomes.size() == 1);
        assertThat(dispatches.get("n1").sharedKw()).isCloseTo(-3, within(1e-3));
        assertThat(outcomes.get(0).notice().awards()).as("its own award alone").hasSize(1);
    }
}
