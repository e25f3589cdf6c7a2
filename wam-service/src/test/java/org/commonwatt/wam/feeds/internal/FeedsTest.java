package org.commonwatt.wam.feeds.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static org.commonwatt.wam.TestClient.assertRefused;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.commonwatt.wam.LogTap;
import org.commonwatt.wam.MockSite;
import org.commonwatt.wam.MockSite.Reply;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.feeds.internal.PriceWatch.MissingPrices;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.simple.JdbcClient;
import tools.jackson.databind.JsonNode;

/** The shared market is in USD and UTC. */
class FeedsTest {
    private static final String TOKEN = "k7Qz0-token-of-the-source";

    private final Instant today = Instant.now().truncatedTo(ChronoUnit.DAYS);
    private final TestWam wam;
    private final TestClient operator;

    @AutoClose
    private final MockSite site = new MockSite();

    FeedsTest(@Shared TestWam wam) {
        this.wam = wam;
        operator = wam.operator();
    }

    @AfterEach
    void removeTheTariffAndWithItItsFeed() {
        operator.items("/tariffs").forEach(one -> operator.send("DELETE", "/tariffs/spot", null));
        assertThat(operator.items("/price-feeds")).isEmpty();
    }

    @Test
    void aFailedFetchIsTriedAgainAndTheSameAnswerChangesNothing() {
        site.answer(target -> site.calls.isEmpty() ? Reply.of(503, "") : days(3, 80));
        follow(Map.of("buyMarkup", 0.2, "fixedSellPrice", 0.3));
        await().atMost(Duration.ofSeconds(30)).until(() -> feed().has("succeededAt"));
        assertThat(site.calls).extracting(MockSite.Call::status).containsExactly(503, 200);
        assertThat(prices()).hasSize(3).allSatisfy(price -> {
            assertThat(price.get("buyPrice").asDouble()).isEqualTo(0.08);
            assertThat(price.get("sellPrice").asDouble())
                    .as("held down to 0.08 + 0.2")
                    .isEqualTo(0.28);
        });
        JsonNode version = operator.get("/market").get("version");
        assertThat(fetch().get("outcome").asString()).endsWith("New or changed: 0.");
        assertThat(operator.get("/market").get("version")).isEqualTo(version);
    }

    @Test
    void theSourcesCorrectionIsTakenAndAnOperatorsIsNotUndone() {
        site.answer(target -> days(1, 80));
        followAndWait();
        Map<String, Object> own = Map.of("start", today, "end", day(1), "buyPrice", 0.5, "sellPrice", 0.5);
        operator.send(
                "POST",
                "/tariffs",
                Map.of("replace", true, "tariffs", List.of(Map.of("name", "spot", "prices", List.of(own)))));
        site.answer(target -> days(2, 80));
        fetch();
        assertThat(prices().findValuesAsString("buyPrice")).containsExactly("0.5", "0.08");
        site.answer(target -> days(2, -10));
        fetch();
        assertThat(prices().findValuesAsString("buyPrice")).containsExactly("-0.01", "-0.01");
    }

    @Test
    void tomorrowIsMissedOnceItIsDue() {
        site.answer(target -> days(1, 80));
        followAndWait();
        PriceWatch watch = wam.context().getBean(PriceWatch.class);
        Instant due = today.plus(Duration.ofHours(17));
        assertThat(watch.missing(due.minusSeconds(1))).isEmpty();
        assertThat(watch.missing(due)).singleElement().satisfies(missing -> {
            assertThat(missing.from()).isEqualTo(day(1));
            assertThat(missing.summary()).contains("'spot' lacks prices for tomorrow");
        });
        assertThat(watch.missing(day(1)))
                .extracting(MissingPrices::summary)
                .containsExactly("Tariff 'spot' has no price now.");

        follow(Map.of("dueBy", "00:00"));
        assertThat(operator.get("/status").at("/missingPrices/0/tariff").asString())
                .isEqualTo("spot");
        await().until(() -> feed().has("attemptedAt"));
        site.answer(target -> days(3, 80));
        assertThat(fetch().has("missing")).isFalse();
        assertThat(operator.get("/status").get("missingPrices")).isEmpty();
    }

    @Test
    void afterAnOutageTheDaysBetweenAreAskedFor() {
        site.answer(target -> days(1, 80));
        followAndWait();
        wam.context()
                .getBean(JdbcClient.class)
                .sql("update price_feed set followed_since = ?::timestamptz")
                .param(day(-5).toString())
                .update();
        fetch();
        assertThat(site.calls.get(1).target()).contains("start=" + day(-5).toEpochMilli());
    }

    @Test
    void anotherCurrencyIsRefused() {
        site.answer(target -> Reply.ok(days(1, 80).body().replace("USD", "Eur")));
        assertThat(followAndWait().get("outcome").asString()).contains("in EUR", "currency is USD");
        assertThat(prices()).isEmpty();
        assertRefused(400, () -> follow(Map.of("reading", Map.of("unit", "p/kWh"))));
    }

    @Test
    void theTokenIsSentAndShownNowhereEvenIfTheSourceRepeatsIt() {
        StringBuilder shown = new StringBuilder();
        try (LogTap log = new LogTap()) {
            site.answer(target -> days(1, 80));
            shown.append(followAndWait());
            for (String body : List.of(
                    "Nothing is known here under the address of " + TOKEN,
                    "<" + TOKEN + "></b>",
                    "{\"data\": [{\"marketprice\": 1, \"unit\": \"" + TOKEN + "\"}]}",
                    "{" + TOKEN,
                    "time,price " + TOKEN + "\n2026-01-01T00:00Z,1\n",
                    "time,USD/MWh\n2026-01-01T00:00Z,1\n2026-01-01T01:00Z," + TOKEN,
                    days(1, 80).body().substring(0, 50))) {
                site.answer(target -> Reply.ok(body));
                JsonNode feed = fetch();
                assertThat(feed.get("outcome").asString()).startsWith("The fetch failed");
                shown.append(feed);
            }
            for (String bad : List.of(site.url() + "/a b?token=" + TOKEN, TOKEN)) {
                assertThatThrownBy(() -> operator.send("PUT", "/tariffs/spot/feed", Map.of("address", bad)))
                        .hasMessageContaining("address")
                        .hasMessageNotContaining("k7Qz0");
            }
            operator.send("DELETE", "/tariffs/spot/feed", null);
            assertThat(log.text()).contains("follows " + site.url());
            shown.append(log.text()).append(operator.text("/audit"));
        }
        assertThat(site.calls).allMatch(call -> call.target().contains(TOKEN));
        assertThat(shown.toString()).contains("follow-prices").doesNotContain("k7Qz0");
        assertThat(prices()).as("after the address is forgotten").hasSize(1);
    }

    private JsonNode follow(Map<String, Object> more) {
        Map<String, Object> spec = new HashMap<>(more);
        spec.put("address", site.url() + "/v1/marketdata?token=" + TOKEN);
        return operator.send("PUT", "/tariffs/spot/feed", spec);
    }

    private JsonNode followAndWait() {
        return attemptAfter(follow(Map.of()));
    }

    private JsonNode fetch() {
        return attemptAfter(operator.send("POST", "/tariffs/spot/feed/fetch", null));
    }

    private JsonNode attemptAfter(JsonNode before) {
        return await().pollInterval(Duration.ofMillis(20))
                .atMost(Duration.ofSeconds(30))
                .until(this::feed, feed -> !feed.path("attemptedAt").equals(before.path("attemptedAt")));
    }

    private JsonNode feed() {
        return operator.items("/price-feeds").get(0);
    }

    private JsonNode prices() {
        return operator.get("/tariffs/spot").get("prices");
    }

    private Instant day(int number) {
        return today.plus(Duration.ofDays(number));
    }

    /** One price for each day from today. */
    private Reply days(int count, int perMwh) {
        return Reply.ok(IntStream.range(0, count)
                .mapToObj(k -> """
                        {"start_timestamp": %d, "end_timestamp": %d, "marketprice": %d, "unit": "USD/MWh"}""".formatted(day(k).toEpochMilli(), day(k + 1).toEpochMilli(), perMwh))
                .collect(Collectors.joining(",", "{\"data\": [", "]}")));
    }
}
