package org.commonwatt.agent.home;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.stream.Stream;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.audit.Award;
import org.commonwatt.audit.Receipt;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Status;
import org.commonwatt.table.TableOptions;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.StandingBid;
import org.commonwatt.wire.HttpClients;
import org.commonwatt.wire.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HomeTest {
    private static final Instant NOON = Instant.parse("2026-06-01T12:00:00Z");
    private static final SigningKey KEY = SigningKey.generate();

    @TempDir
    Path folder;

    private final List<String> log = new CopyOnWriteArrayList<>();

    private static Interval minutes(int from, int to) {
        return new Interval(NOON.plusSeconds(60L * from), NOON.plusSeconds(60L * to));
    }

    private HomeFiles files(String json) throws IOException {
        return new HomeFiles(
                Files.writeString(folder.resolve("home.json"), json.replace('\'', '"'), StandardCharsets.UTF_16),
                TableOptions.DETECT,
                List.of("ada"),
                false,
                log::add);
    }

    private Household forecast(String more) throws IOException {
        Files.writeString(
                folder.resolve("f.csv"),
                "Time;Demand (kW)\n01.06.2026 14:00;1,5\n01.06.2026 14:15;2,5\n01.06.2026 14:30;2,5\n");
        return files("{'forecast': 'f.csv', 'timeZone': 'Europe/Vienna'" + more + "}")
                .households()
                .get(0);
    }

    private static SignedOutcome outcome(SigningKey key, long clearing) {
        return SignedOutcome.sign(key, clearing, minutes(0, 15), Status.CLEARED, 1, "", "");
    }

    private static CheckedOutcome empty(SignedOutcome outcome) {
        return new CheckedOutcome(
                new AgentMessages.AwardNotice(outcome, new Tariff(0.3, 0.1), List.of(), List.of(), List.of()),
                Map.of(),
                List.of());
    }

    private static double bid(HomeBidder bidder, long clearing) {
        return bidder.bid(
                        "ada",
                        new AgentMessages.QuoteNotice(
                                "q",
                                clearing,
                                minutes(0, 15),
                                NOON,
                                0.01,
                                null,
                                new double[] {0.2},
                                List.of("ada"),
                                Map.of(),
                                null))[0];
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "{}|demandKw: is missing",
                "{'demandKw': 1, 'battery': {'capacityKwh': 9}}|battery.efficiency: is missing",
                "{'demandKw': 1, 'battery': {'capacityKwh': 9, 'maxChargeKw': 1, 'maxDischargeKw': 1, 'efficiency': 90}}|battery.efficiency: must be",
                "{'demandKw': 1, 'battery': {'capacityKwh': 9, 'maxChargeKw': 1, 'maxDischargeKw': 1, 'efficiency': 1}}|needs --state",
                "{'demandKw': 1, 'flexibleDemand': [{'powerKw': 1, 'maxPrice': 1, 'fullPrice': 2}]}|flexibleDemand[0].fullPrice",
                "{'demandKw': 1, 'tariff': [{'from': '07:00', 'buyPrice': 1, 'sellPrice': 0}]}|timeZone: is missing",
                "{'demandKw': 1, 'maxGenKw': 4}|maxGenKw: is not a known key",
                "{'demandKw': NaN}|must be a number",
                "{'demandKw': 1, 'minGenerationKw': 2}|below the least",
                "{'prosumers': [{'demandKw': 1}]}|prosumers[0].id",
                "{'prosumers': [null]}|prosumers[0]",
                "{'demandKw': 1, 'prosumers': [{'id': 'a', 'demandKw': 1}]}|move the other keys",
                "{'forecast': 'none.csv'}|no such file",
                "{'demandKw': 1, 'timeZone': 'Mars'}|time zone"
            })
    void aBadPrivateFileIsRefused(String json, String cause) {
        assertThatThrownBy(() -> files(json))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void anIntervalTakesTheForecastThenTheConstantAndElseNothing() throws IOException {
        assertThat(forecast("").during(minutes(0, 30)).orElseThrow().demandKw()).isEqualTo(2);
        assertThat(forecast("").during(minutes(20, 25)).orElseThrow().demandKw())
                .isEqualTo(2.5);
        assertThat(forecast("").during(minutes(0, 60))).isEmpty();
        assertThat(forecast(", 'demandKw': 9.5")
                        .during(minutes(0, 60))
                        .orElseThrow()
                        .demandKw())
                .isEqualTo(4);
    }

    @Test
    void aClearingKeepsItsValuesThroughAnEditAndARestart() throws IOException {
        List<OutcomeReport> reports = new ArrayList<>();
        try (StateFolder state = StateFolder.open(folder.resolve("state"))) {
            HomeBidder bidder = new HomeBidder(files("{'demandKw': 1}"), state, null, reports::add, log::add);
            assertThat(bid(bidder, 5)).isEqualTo(-1);
            HomeBidder restarted = new HomeBidder(files("{'demandKw': 2.5}"), state, null, reports::add, log::add);
            assertThat(bid(bidder, 5)).isEqualTo(-1);
            assertThat(bid(restarted, 5)).isEqualTo(-1);
            bidder.take(empty(outcome(KEY, 5)));
            assertThat(reports.get(0).dispatch().boughtKw()).isEqualTo(1);
            assertThat(bid(bidder, 6)).isEqualTo(-2.5);
            Files.writeString(folder.resolve("home.json"), "{\"demandKw\": 3");
            assertThat(bid(bidder, 7)).isEqualTo(-2.5);
            assertThat(log).anyMatch(line -> line.contains("last good values"));
            bidder.take(empty(outcome(SigningKey.generate(), 7)));
            assertThat(state.load().seenClearing()).isEqualTo(5);
            assertThat(state.load().marketKey()).isEqualTo(KEY.publicKey());
        }
    }

    @Test
    void receiptsComeOutTheSameWhereverAWriteIsCut() throws IOException {
        List<Receipt> receipts = Stream.of("åsa", "bo")
                .map(id -> new Receipt(outcome(KEY, 1), new Award(id, "c", 1, 0.1, "s"), List.of()))
                .toList();
        try (StateFolder state = StateFolder.open(folder)) {
            state.append(receipts, 0);
            Path file = folder.resolve("receipts.jsonl");
            byte[] whole = Files.readAllBytes(file);
            assertThat(Files.readAllLines(file))
                    .map(line -> Json.read(line, Receipt.class))
                    .isEqualTo(receipts);
            for (int cut = whole.length; cut > 0; cut -= 37) {
                Files.write(file, Arrays.copyOf(whole, cut));
                state.append(receipts, 0);
                assertThat(file).hasBinaryContent(whole);
            }
            assertThatThrownBy(() -> StateFolder.open(folder)).hasMessageContaining("another agent");
        }
    }

    @Test
    void standingBidsFollowTheMarketsIntervalsOrElseTheForecast() throws IOException {
        Function<StandingBid, Interval> span = bid -> new Interval(bid.start(), bid.end());
        assertThat(StandingPlan.bids(forecast(""), minutes(-7, 120), AgentState.NONE))
                .map(span)
                .containsExactly(minutes(0, 15), minutes(15, 45));
        List<StandingBid> halves = StandingPlan.bids(
                forecast(""),
                minutes(-7, 120),
                new AgentState(1L, null, 0, minutes(-90, -60), Map.of(), null, Map.of(), null));
        assertThat(halves).map(span).containsExactly(minutes(0, 30));
        assertThat(halves.get(0).sharedKw()).containsExactly(-2, -2);
    }

    @Test
    void theWebhookRetriesInOrderAndFollowsNoRedirect() throws IOException {
        List<String> got = new CopyOnWriteArrayList<>();
        Iterator<Integer> answers = List.of(503, 204, 307, 204).iterator();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", http -> {
            got.add(new String(http.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            http.getResponseHeaders().add("Location", "/elsewhere");
            http.sendResponseHeaders(answers.next(), -1);
            http.close();
        });
        server.start();
        try (Webhook webhook = new Webhook(
                HttpClients.builder(null).build(),
                URI.create("http://127.0.0.1:" + server.getAddress().getPort()),
                false,
                log::add)) {
            List.of("1", "2", "3").forEach(webhook::post);
        } finally {
            server.stop(0);
        }
        assertThat(got).containsExactly("1", "1", "2", "3");
        assertThat(log).singleElement().asString().contains("307");
        // Bytes alone: nothing is looked up or dialled.
        assertThat(Webhook.isLocal(InetAddress.getByAddress(new byte[] {10, 0, 0, 1})))
                .isTrue();
        assertThat(Webhook.isLocal(InetAddress.getByAddress(new byte[] {(byte) 192, 0, 2, 1})))
                .isFalse();
    }
}
