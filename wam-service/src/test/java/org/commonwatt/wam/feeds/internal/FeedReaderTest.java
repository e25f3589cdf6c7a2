package org.commonwatt.wam.feeds.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.prices.internal.Price;
import org.commonwatt.prices.internal.PriceFile;
import org.commonwatt.prices.internal.PriceOptions;
import org.commonwatt.wam.MockSite;
import org.commonwatt.wam.MockSite.Reply;
import org.commonwatt.wam.internal.CallFailedException;
import org.commonwatt.wam.internal.OutsideCalls;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FeedReaderTest {
    private static final OutsideCalls CALLS = new OutsideCalls();

    /** The day of 25 hours. */
    private static final ZonedDateTime FROM = ZonedDateTime.of(2025, 10, 26, 0, 0, 0, 0, ZoneId.of("Europe/Vienna"));

    @AutoClose
    private final MockSite site = new MockSite();

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
            /api?securityToken=t&documentType=A44&periodStart=202001010000 /api?securityToken=t&documentType=A44&periodStart=202510252200&periodEnd=202510262300
            /v1/marketdata /v1/marketdata?start=1761429600000&end=1761519600000
            /E-1R/standard-unit-rates/ /E-1R/standard-unit-rates/?period_from=2025-10-25T22:00:00Z&period_to=2025-10-26T23:00:00Z
            /price?bzn=AT /price?bzn=AT&start=2025-10-26&end=2025-10-26
            /own/{firstDay}.csv?until={to} /own/2025-10-26.csv?until=2025-10-26T23:00:00Z
            /plain.csv /plain.csv
            """)
    void eachServiceIsAskedForBothEndsOfThePeriod(String given, String asked) {
        site.answer(target -> Reply.ok("{\"data\": []}"));
        assertThat(read(site.url() + given)).isEmpty();
        assertThat(site.calls).extracting(MockSite.Call::target).containsExactly(asked);
    }

    @Test
    void pagesAreFollowedWithTheLoginUntilTheyAreOlderThanThePeriod() {
        site.answer(target -> {
            int page = Integer.parseInt(target.substring(target.indexOf('=') + 1));
            return octopus(3 - page, site.url() + "/rates?page=" + (page + 1));
        });
        assertThat(read(site.url().replace("://", "://key:@") + "/rates?page=1")
                        .orElseThrow()
                        .prices())
                .extracting(Price::perKwh)
                .containsExactly(-0.01, 0.0, 0.01, 0.02);
        assertThat(site.calls)
                .hasSize(4)
                .allMatch(call -> call.headers().getFirst("Authorization").equals("Basic a2V5Og=="));
    }

    @Test
    void noOtherServerIsCalled() {
        try (MockSite other = new MockSite()) {
            site.answer(target -> octopus(1, other.url() + "/more"));
            assertThatThrownBy(() -> read(site.url())).hasMessageContaining("another server");
            site.answer(target -> new Reply(302, "", Map.of("Location", other.url())));
            assertThatThrownBy(() -> read(site.url())).hasMessageContaining("redirects are not followed");
            assertThat(other.calls).isEmpty();
        }
    }

    @Test
    void anAnswerIsBoundedInPagesBytesAndTime() {
        site.answer(target -> octopus(1, "/again"));
        assertThatThrownBy(() -> read(site.url())).hasMessageContaining("more than 30 pages");
        site.answer(target -> Reply.ok(" ".repeat(FeedReader.MAX_PAGE_BYTES + 1)));
        assertThatThrownBy(() -> read(site.url())).hasMessageContaining("larger than 4 MiB");
        var released = new CompletableFuture<Reply>();
        site.answer(target -> released.join());
        try {
            assertThatThrownBy(() -> CALLS.send(
                            new FeedAddress(site.url()).during(FROM, FROM).request(), 9, Duration.ofMillis(50)))
                    .hasMessageContaining("did not answer");
        } finally {
            released.complete(Reply.ok(""));
        }
    }

    @Test
    void pausesGrowAndHeedTheServer() {
        site.answer(target -> new Reply(429, "", Map.of("Retry-After", "20")));
        assertThatThrownBy(() -> read(site.url())).isInstanceOfSatisfying(CallFailedException.class, failure -> {
            assertThat(failure.pause(0)).hasSeconds(20);
            assertThat(failure.pause(3)).hasSeconds(64);
            assertThat(failure.pause(5000)).hasMinutes(15);
        });
    }

    @Test
    void pricesThatAreNotPublishedYetAreNoFailure() {
        String word =
                "<Acknowledgement_MarketDocument><Reason><text>%s</text></Reason></Acknowledgement_MarketDocument>";
        site.answer(target -> Reply.of(400, word.formatted("No matching data found")));
        assertThat(read(site.url())).isEmpty();
        site.answer(target -> Reply.of(400, word.formatted("Bad domain")));
        assertThatThrownBy(() -> read(site.url())).hasMessageContaining("status 400");
    }

    private Optional<PriceFile> read(String address) {
        return new FeedReader(CALLS).read(new FeedAddress(address), PriceOptions.DETECT, "GBP", FROM, FROM.plusDays(1));
    }

    /** One hour, whose price in pence is its number. */
    private static Reply octopus(int hour, String next) {
        Instant start = FROM.plusHours(hour).toInstant();
        return Reply.ok("""
                {"next": "%s", "results": [{"value_inc_vat": %d, "valid_from": "%s", "valid_to": "%s"}]}""".formatted(next, hour, start, start.plusSeconds(3600)));
    }
}
