package org.commonwatt.wam.registry;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.internal.MemberTariff;
import org.commonwatt.wam.registry.internal.Memberships;
import org.commonwatt.wam.registry.internal.PriceBook;
import org.commonwatt.wam.registry.internal.PriceBooks;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/communities/{community}/members/{prosumer}")
@Tag(name = "Prices")
class MemberPriceController {
    private static final Duration MAX_PERIOD = Duration.ofDays(32);

    private final Memberships memberships;
    private final Registry registry;
    private final Changes changes;
    private final ProsumerRepository prosumers;
    private final PriceChanges prices;
    private final PriceStore store;
    private final PriceBooks books;

    /**
     * A change of tariff. It replaces any that were to follow.
     *
     * @param tariff empty for the market's utility
     * @param from now if absent
     */
    record TariffChoice(String tariff, @Nullable Instant from) {}

    /** A named tariff that a member has from {@code start} until {@code end}. An end that is absent is open. */
    record HeldTariff(
            String tariff,
            @Nullable Instant start,
            @Nullable Instant end) {}

    /**
     * A member's prices in one interval, with markups. It has none if it has no retailer, or if they are missing.
     *
     * @param tariff absent for the market's utility
     * @param missing why its tariff has no price
     */
    record IntervalPrices(
            Instant start,
            Instant end,
            @Nullable String tariff,
            @Nullable Double buyPrice,
            @Nullable Double sellPrice,
            @Nullable String missing,
            double chargeOnBought,
            double chargeOnSold) {}

    /** A member's named tariffs at all times, and its prices in the period that was asked for. */
    record MemberPrices(String prosumer, List<HeldTariff> tariffs, List<IntervalPrices> intervals) {}

    MemberPriceController(
            Registry registry,
            Changes changes,
            ProsumerRepository prosumers,
            PriceChanges prices,
            PriceStore store,
            PriceBooks books,
            Memberships memberships) {
        this.memberships = memberships;
        this.registry = registry;
        this.changes = changes;
        this.prosumers = prosumers;
        this.prices = prices;
        this.store = store;
        this.books = books;
    }

    @Operation(summary = "Change a member's tariff from a time on. Earlier intervals keep the earlier one")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PutMapping("/tariff")
    PriceChanges.Assignment setMemberTariff(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable String prosumer,
            @RequestBody TariffChoice choice) {
        caller.require(community);
        Dated.requireStart(choice.from(), "from");
        return changes.apply(caller, "set-member-tariff", () -> {
            prosumers.named(community, prosumer);
            Instant from = Objects.requireNonNullElseGet(choice.from(), prices::now);
            return prices.assign(List.of(new MemberSpec(prosumer, null, choice.tariff())), from, Set.of(), "tariff")
                    .get(0);
        });
    }

    @Operation(
            summary =
                    "A member's own prices and charges in each interval: by default for a day from now, at most for 32")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY})
    @GetMapping("/prices")
    MemberPrices memberPrices(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable String prosumer,
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to) {
        caller.require(community, prosumer);
        prosumers.named(community, prosumer);
        Dated.requireStart(from, "from");
        Rules rules = registry.rules();
        ZoneId zone = rules.profile().zone();
        Instant start = from != null
                ? from
                : rules.schedule().intervalAt(prices.now(), zone).start();
        Instant end = to != null ? to : start.plus(Duration.ofDays(1));
        if (!end.isAfter(start) || end.isAfter(start.plus(MAX_PERIOD))) {
            throw new BadInputException("to", "must be after from, by at most " + MAX_PERIOD.toDays() + " days");
        }
        Memberships.Joining takeover =
                caller.prosumers() == null ? null : memberships.takeovers().get(prosumer);
        Instant since = takeover == null ? Dated.BEGINNING : takeover.at().truncatedTo(ChronoUnit.SECONDS);
        PriceBook book = books.current();
        List<IntervalPrices> intervals = new ArrayList<>();
        for (Interval interval = rules.schedule().intervalFrom(start.isBefore(since) ? since : start, zone);
                interval.start().isBefore(end);
                interval = rules.schedule().intervalAt(interval.end(), zone)) {
            intervals.add(pricesOf(book, prosumer, interval));
        }
        List<HeldTariff> held = store.read().members().getOrDefault(prosumer, Timeline.empty()).spans().stream()
                .filter(span -> span.end().isAfter(since))
                .map(span -> new HeldTariff(
                        span.value(),
                        Dated.shown(span.start().isBefore(since) ? since : span.start()),
                        Dated.shown(span.end())))
                .toList();
        return new MemberPrices(prosumer, held, intervals);
    }

    private static IntervalPrices pricesOf(PriceBook book, String prosumer, Interval interval) {
        MemberTariff own = book.tariffOf(prosumer, interval);
        Tariff retail = own.missing() == null ? own.prices() : null;
        var terms = Charge.terms(retail, book.charges(interval), book.vat(interval));
        return new IntervalPrices(
                interval.start(),
                interval.end(),
                own.name(),
                retail == null ? null : retail.buyPrice(),
                retail == null ? null : retail.sellPrice(),
                own.missing(),
                terms.chargeOnBought(),
                terms.chargeOnSold());
    }
}
