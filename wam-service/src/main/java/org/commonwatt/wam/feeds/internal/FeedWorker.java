package org.commonwatt.wam.feeds.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.market.BadInputException;
import org.commonwatt.prices.internal.Price;
import org.commonwatt.prices.internal.PriceFile;
import org.commonwatt.wam.internal.CallFailedException;
import org.commonwatt.wam.internal.LeaderStatus;
import org.commonwatt.wam.internal.OutsideCalls;
import org.commonwatt.wam.internal.PeriodicWorker;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.internal.TariffSeries;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/** Fetches the feeds that are due, on the leading replica. When each is due is stored, so another can take over. */
@Component
class FeedWorker implements SmartLifecycle {
    private static final Logger LOG = LoggerFactory.getLogger(FeedWorker.class);
    private static final Duration WHILE_AWAITED = Duration.ofMinutes(15);
    private static final Duration FOR_CORRECTIONS = Duration.ofHours(3);
    private static final int MAX_DAYS_BACK = 28;

    private final FeedStore store;
    private final FeedReader reader;
    private final TariffSeries series;
    private final Registry registry;
    private final LeaderStatus leader;
    private final Clock clock;
    private final PeriodicWorker worker =
            new PeriodicWorker("price-feeds", LOG, "Fetching prices is held up, and will be tried again", this::work);

    FeedWorker(
            FeedStore store,
            OutsideCalls calls,
            TariffSeries series,
            Registry registry,
            LeaderStatus leader,
            Clock clock) {
        this.store = store;
        this.reader = new FeedReader(calls);
        this.series = series;
        this.registry = registry;
        this.leader = leader;
        this.clock = clock;
    }

    void wake() {
        worker.wake();
    }

    private void work() {
        for (Feed feed : leader.leads() ? store.due(clock.instant()) : List.<Feed>of()) {
            if (!isRunning() || !leader.leads()) {
                return;
            }
            try {
                fetch(feed);
            } catch (CallFailedException e) {
                fail(feed, e);
            } catch (BadInputException e) {
                fail(
                        feed,
                        new CallFailedException(
                                feed.address().withoutQuotes(e.faults().get(0).toString())));
            } catch (RuntimeException e) {
                // Neither its message nor its cause is known to be free of the address.
                fail(
                        feed,
                        new CallFailedException("its prices could not be stored: "
                                + e.getClass().getSimpleName()));
            }
        }
    }

    private void fetch(Feed feed) {
        Profile profile = registry.rules().profile();
        ZonedDateTime now = clock.instant().atZone(profile.zone());
        Instant yesterday =
                now.toLocalDate().minusDays(1).atStartOfDay(profile.zone()).toInstant();
        Optional<PriceFile> answer = reader.read(
                feed.address(),
                feed.settings().reading(),
                profile.currency(),
                firstDay(feed, now).atStartOfDay(profile.zone()),
                now.toLocalDate().plusDays(2).atStartOfDay(profile.zone()));
        List<Price> prices = answer.map(PriceFile::prices).orElse(List.of());
        Map<Price, String> latest = new HashMap<>();
        prices.stream()
                .filter(price -> price.end() == null || price.end().isAfter(yesterday))
                .forEach(price -> latest.put(price, price.start() + " " + price.end() + " " + price.perKwh()));
        // So a correction by the source is taken, and one by an operator is not undone by the same answer again.
        int added = series.add(
                feed.tariff(),
                prices,
                feed.settings().fixedSellPrice(),
                price -> latest.containsKey(price) && !feed.seen().contains(latest.get(price)),
                () -> {
                    if (!store.exists(feed)) {
                        throw new CallFailedException("its address was changed during the fetch");
                    }
                });
        boolean awaited = series.firstGap(feed.tariff(), now.toInstant(), PriceWatch.endOfPrices(now, 1))
                .isPresent();
        String outcome = answer.map(file ->
                        "Read " + prices.size() + " prices as " + file.layout().format() + ", in "
                                + file.layout().unit().name() + ". New or changed: " + added + ".")
                .orElse("It has no prices for these days yet.");
        if (added > 0 || feed.failures() > 0) {
            LOG.info("Tariff '{}' follows {}. {}", feed.tariff(), feed.address().origin(), outcome);
        }
        store.succeeded(
                feed,
                clock.instant(),
                clock.instant().plus(awaited ? WHILE_AWAITED : FOR_CORRECTIONS),
                outcome,
                answer.isPresent() ? latest.values() : feed.seen());
    }

    /** Yesterday or, after an outage, the first day that lacks a price since the tariff began to follow. */
    private LocalDate firstDay(Feed feed, ZonedDateTime now) {
        ZoneId zone = now.getZone();
        LocalDate yesterday = now.toLocalDate().minusDays(1);
        Instant earliest = now.minusDays(MAX_DAYS_BACK).toInstant();
        Instant since = Collections.max(List.of(earliest, feed.followedSince()));
        return series.firstGap(feed.tariff(), Collections.min(List.of(since, now.toInstant())), now.toInstant())
                .map(gap -> LocalDate.ofInstant(gap, zone))
                .filter(yesterday::isAfter)
                .orElse(yesterday);
    }

    private void fail(Feed feed, CallFailedException failure) {
        String outcome = "The fetch failed: " + failure.getMessage() + ".";
        if (!outcome.equals(feed.outcome())) {
            LOG.warn("Tariff '{}' follows {}. {}", feed.tariff(), feed.address().origin(), outcome);
        }
        store.failed(feed, clock.instant(), clock.instant().plus(failure.pause(feed.failures())), outcome);
    }

    @Override
    public void start() {
        worker.start(Duration.ofSeconds(1));
    }

    @Override
    public void stop() {
        worker.stop(Duration.ofSeconds(1));
    }

    @Override
    public boolean isRunning() {
        return worker.isRunning();
    }
}
