package org.commonwatt.wam.feeds.internal;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.prices.internal.PriceOptions;
import org.commonwatt.prices.internal.PriceUnit;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.Changes;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.internal.TariffSeries;
import org.commonwatt.wire.Page;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Prices")
class FeedController {
    private final FeedStore store;
    private final FeedWorker worker;
    private final PriceWatch watch;
    private final TariffSeries series;
    private final Changes changes;
    private final Registry registry;
    private final Clock clock;

    /**
     * An address for a tariff to follow.
     *
     * @param address no answer, log or audit record has more of it than its scheme, host and port
     * @param dueBy the time, on the market's clock, from which tomorrow's prices are missed; 17:00 if absent
     * @param fixedSellPrice if absent, the published price is the sell price too
     * @param from when the markups take effect, as in a tariff
     */
    record FeedSpec(
            String address,
            @Nullable LocalTime dueBy,
            @Nullable Double fixedSellPrice,
            @Nullable PriceOptions reading,
            @Nullable Double buyMarkup,
            @Nullable Double sellMarkup,
            @Nullable Instant from) {
        @Override
        public String toString() {
            return "FeedSpec";
        }
    }

    /**
     * A tariff's feed.
     *
     * @param origin the scheme, host and port of its address
     * @param failures fetches that have failed since the last that did not
     * @param outcome how the last fetch went
     * @param missing present while its prices are late
     */
    record FeedView(
            String tariff,
            String origin,
            FeedSettings settings,
            @Nullable Instant attemptedAt,
            @Nullable Instant succeededAt,
            Instant nextAttemptAt,
            int failures,
            @Nullable String outcome,
            PriceWatch.@Nullable MissingPrices missing) {}

    record FollowedAddress(String tariff, String origin, FeedSettings settings) {}

    record UnfollowedAddress(String tariff) {}

    FeedController(
            FeedStore store,
            FeedWorker worker,
            PriceWatch watch,
            TariffSeries series,
            Changes changes,
            Registry registry,
            Clock clock) {
        this.store = store;
        this.worker = worker;
        this.watch = watch;
        this.series = series;
        this.changes = changes;
        this.registry = registry;
        this.clock = clock;
    }

    @Operation(summary = "The tariffs that follow an address, and how their last fetches went")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.VIEWER})
    @GetMapping("/price-feeds")
    Page<FeedView> listPriceFeeds() {
        return Page.whole(views(store.all()));
    }

    @Operation(summary = "Let a tariff follow an address, and create the tariff if it is new")
    @Allowed
    @PutMapping("/tariffs/{tariff}/feed")
    FeedView followAddress(
            @AuthenticationPrincipal Caller caller, @PathVariable String tariff, @RequestBody FeedSpec spec) {
        FeedAddress address = new FeedAddress(spec.address());
        FollowedAddress followed = new FollowedAddress(tariff, address.origin(), settings(spec));
        List<Feed> saved = new ArrayList<>();
        changes.apply(caller, "follow-prices", () -> {
            series.prepare(caller, tariff, spec.from(), spec.buyMarkup(), spec.sellMarkup());
            store.put(tariff, address, followed.settings(), clock.instant());
            // Read before it is committed, so that the answer shows no fetch yet.
            saved.add(feed(tariff));
            return followed;
        });
        return awaitingFetch(saved.get(0));
    }

    @Operation(summary = "Have the leading WAM fetch a tariff's prices now")
    @Allowed
    @PostMapping("/tariffs/{tariff}/feed/fetch")
    @ResponseStatus(HttpStatus.ACCEPTED)
    FeedView fetchPrices(@PathVariable String tariff) {
        Feed feed = feed(tariff);
        store.makeDue(feed, clock.instant());
        return awaitingFetch(feed);
    }

    @Operation(summary = "Forget a tariff's address. Its prices stay")
    @Allowed
    @DeleteMapping("/tariffs/{tariff}/feed")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void unfollowAddress(@AuthenticationPrincipal Caller caller, @PathVariable String tariff) {
        changes.apply(caller, "unfollow-prices", () -> {
            store.remove(feed(tariff).tariff());
            return new UnfollowedAddress(tariff);
        });
    }

    private FeedSettings settings(FeedSpec spec) {
        PriceOptions reading = requireNonNullElse(spec.reading(), PriceOptions.DETECT);
        if (reading.unit() != null) {
            PriceUnit.of(reading.unit(), "reading.unit")
                    .requireCurrency(registry.rules().profile().currency(), "reading.unit");
        }
        if (!(Math.abs(requireNonNullElse(spec.fixedSellPrice(), 0.0)) <= 1e6)) {
            throw new BadInputException("fixedSellPrice", "must be between -1000000 and 1000000");
        }
        return new FeedSettings(
                requireNonNullElse(spec.dueBy(), FeedSettings.USUALLY_DUE_BY), spec.fixedSellPrice(), reading);
    }

    private Feed feed(String tariff) {
        return store.all().stream()
                .filter(feed -> feed.tariff().equals(tariff))
                .findFirst()
                .orElseThrow(() -> RefusedException.notFound("address that tariff '" + tariff + "' follows"));
    }

    private FeedView awaitingFetch(Feed feed) {
        FeedView view = views(List.of(feed)).get(0);
        worker.wake();
        return view;
    }

    private List<FeedView> views(List<Feed> feeds) {
        List<PriceWatch.MissingPrices> missing = watch.missing(clock.instant());
        return feeds.stream()
                .map(feed -> new FeedView(
                        feed.tariff(),
                        feed.address().origin(),
                        feed.settings(),
                        feed.attemptedAt(),
                        feed.succeededAt(),
                        feed.nextAttemptAt(),
                        feed.failures(),
                        feed.outcome(),
                        missing.stream()
                                .filter(one -> one.tariff().equals(feed.tariff()))
                                .findFirst()
                                .orElse(null)))
                .toList();
    }
}
