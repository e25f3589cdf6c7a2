package org.commonwatt.lam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.market.Fault;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.Message;
import org.commonwatt.wire.AgentMessages.Poll;
import org.commonwatt.wire.AgentMessages.QuoteNotice;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.WamToken;
import org.junit.jupiter.api.Test;

/** The node as a hand-written agent and the WAM meet it. */
class ProtocolTest extends RunningNode {
    private static double[] level(QuoteNotice quote, double sharedKw) {
        return Arrays.stream(quote.prices()).map(price -> sharedKw).toArray();
    }

    private static Poll bid(QuoteNotice quote, String prosumer, double sharedKw) {
        return new Poll(null, quote.id(), Map.of(prosumer, level(quote, sharedKw)), null);
    }

    @Test
    void everyRouteIsClosedToTheWrongCaller() throws Exception {
        WAM.enrol("closed", URL, List.of("c1", "c2"), "c1");
        assertThat(status("/v3/api-docs")).isEqualTo(200);
        assertThat(status("/actuator/health")).isEqualTo(200);
        assertThat(status("/actuator/prometheus")).isEqualTo(401);
        assertThat(status(AgentMessages.AWARDS)).isEqualTo(401);
        refusal(poll("nobody", ASK), 401, "unknown-key");
        refusal(poll("c1", new Poll(List.of("c2"), null, null, null)), 403, "forbidden");
        refusal(poll("c1", new Poll(List.of("c1"), "q", Map.of("c2", new double[1]), null)), 403, "forbidden");

        Instant soon = Instant.now().plusSeconds(60);
        refusal(poll(WamToken.issue(WAM.signingKey, FakeWam.NODE, soon), ASK), 403, "forbidden");
        for (String path : List.of(NodeMessages.ROUNDS, NodeMessages.SHARES, NodeMessages.OUTCOMES)) {
            Function<String, CompletableFuture<?>> call =
                    key -> new JsonClient(HTTP, URL, key).send("POST", path, ASK, FakeClearing.PATIENCE);
            refusal(call.apply("c1"), 403, "forbidden");
            refusal(call.apply(WamToken.issue(WAM.signingKey, FakeWam.NODE + 1, soon)), 401, "unknown-key");
            refusal(call.apply(WamToken.issue(SigningKey.generate(), FakeWam.NODE, soon)), 401, "unknown-key");
            refusal(call.apply(WamToken.issue(WAM.signingKey, FakeWam.NODE, Instant.EPOCH)), 401, "unknown-key");
        }
    }

    @Test
    void badBidsAreRefusedWithTheirReasons() {
        WAM.enrol("bad", URL, List.of("b1", "b2", "b3"), "bad");
        CompletableFuture<List<Reply>> round = clearing("bad", "b1", "b2", "b3").open(1);
        QuoteNotice quote = next("bad", ASK).quote();

        List<Double> withNull = new ArrayList<>(Collections.nCopies(quote.prices().length, 1.0));
        withNull.set(3, null);
        assertThat(refusal(poll("bad", Map.of("quote", quote.id(), "bids", Map.of("b1", withNull))), 400, "invalid-bid")
                        .faults())
                .extracting(Fault::place)
                .containsExactly("bids.b1[3]");
        refusal(poll("bad", new Poll(null, quote.id(), null, null)), 400, "invalid-bid");
        Map<String, double[]> oneShort = new TreeMap<>(Map.of("b1", level(quote, 9), "b2", new double[2]));
        refusal(poll("bad", new Poll(null, quote.id(), oneShort, null)), 400, "invalid-bid");
        refusal(poll("bad", new Poll(null, "other", Map.of("b1", level(quote, 9)), null)), 409, "stale-quote");

        Map<String, double[]> oneNan = Map.of("b1", level(quote, 1), "b2", level(quote, Double.NaN));
        assertThat(refusal(poll("bad", new Poll(null, quote.id(), oneNan, null)), 422, "left-out")
                        .faults())
                .singleElement()
                .asString()
                .startsWith("bids.b2: not-a-number");
        refusal(poll("bad", bid(quote, "b1", 2)), 409, "changed-bid");
        Poll repeat = new Poll(List.of("b1", "b3"), quote.id(), Map.of("b1", level(quote, 1)), null);
        assertThat(poll("bad", repeat).join().quote().prosumers()).containsExactly("b3");
        var unused = poll("bad", bid(quote, "b3", 4));
        assertThat(round.join().get(0).exportKw()).isEqualTo(5);
    }

    @Test
    void aRoundEndsWithinItsTimeAndRepeatsAreHarmless() {
        WAM.enrol("slow", URL, List.of("s1"), "slow");
        FakeClearing older = clearing("slow", "s1");
        FakeClearing clearing = clearing("slow", "s1");
        clearing.attempt = 2;
        clearing.timeoutMillis = 2000;
        CompletableFuture<List<Reply>> round = clearing.open(1);
        QuoteNotice quote = next("slow", ASK).quote();
        CompletableFuture<List<Reply>> repeat = clearing.open(1);

        assertThat(round.join().get(0).exclusions())
                .extracting(Exclusion::reason)
                .containsExactly(Exclusion.Reason.SILENT);
        assertThat(Json.write(repeat.join())).isEqualTo(Json.write(round.join()));
        assertThat(Json.write(clearing.open(1).join())).isEqualTo(Json.write(round.join()));
        refusal(poll("slow", bid(quote, "s1", 1)), 409, "late-bid");
        refusal(CompletableFuture.supplyAsync(() -> clearing.shares(2, round.join())), 409, "shares-lost");
        refusal(older.open(2), 409, "stale-round");
        clearing.attempt = 1;
        refusal(clearing.open(2), 409, "stale-round");
    }

    @Test
    void aSimpleAgentGetsEachAwardOnceAndBeforeTheNextQuote() {
        WAM.enrol("simple", URL, List.of("m1"), "m1");
        FakeClearing first = clearing("simple", "m1");
        first.announce(first.fail());
        FakeClearing second = clearing("simple", "m1");
        CompletableFuture<List<Reply>> round = second.open(1);

        assertThat(next("m1", ASK).award().outcome().clearing()).isEqualTo(first.id);
        QuoteNotice quote = next("m1", ASK).quote();
        CompletableFuture<Message> held = poll("m1", bid(quote, "m1", 1));
        round.join();
        second.announce(second.fail());
        Message answer = held.join().type() == AgentMessages.Type.IDLE ? next("m1", ASK) : held.join();
        assertThat(answer.award().outcome().clearing()).isEqualTo(second.id);
        assertThat(poll("m1", bid(quote, "m1", 1)).join().type())
                .as("a repeated bid")
                .isEqualTo(AgentMessages.Type.AWARD);
        assertThat(poll("m1", ASK).join().type()).isEqualTo(AgentMessages.Type.IDLE);
        assertThat(next("m1", new Poll(null, null, null, 0L)).award().outcome().clearing())
                .isEqualTo(first.id);
    }

    @Test
    void aStandbySendsAgentsOnUntilTheWamCallsOnIt() {
        String other = WAM.url();
        WAM.enrol("standby", other, List.of("t1"), "t1");
        Message moved = poll("t1", ASK).join();
        assertThat(moved.type()).isEqualTo(AgentMessages.Type.MOVED);
        assertThat(moved.nodes()).containsExactly(other, URL);

        var unused = clearing("standby", "t1").open(1);
        await().until(() -> poll("t1", ASK).join().type() == AgentMessages.Type.QUOTE);
    }

    @Test
    void theRosterServesWhileTheWamIsAway() throws Exception {
        WAM.enrol("away", URL, List.of("w1"), "w1");
        JsonClient agent = new JsonClient(HTTP, URL, "w1");
        agent.send("GET", AgentMessages.AWARDS, null, FakeClearing.PATIENCE).join();
        WAM.away = true;
        try {
            refusal(agent.send("GET", AgentMessages.AWARDS, null, FakeClearing.PATIENCE), 503, "wam-unavailable");
            assertThat(poll("w1", ASK).join().type()).isEqualTo(AgentMessages.Type.IDLE);
            assertThat(status("/actuator/health/readiness")).isEqualTo(200);
        } finally {
            WAM.away = false;
        }
    }

    @Test
    void aNodeThatLosesItsApprovalIsNotReady() {
        WAM.approved = false;
        try {
            await().until(() -> status("/actuator/health/readiness") == 503);
            refusal(poll("anyone", ASK), 503, "not-ready");
        } finally {
            approve();
        }
    }
}
