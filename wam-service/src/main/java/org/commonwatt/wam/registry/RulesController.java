package org.commonwatt.wam.registry;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Clock;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Market;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/market")
@Tag(name = "Market")
class RulesController {
    private final Registry registry;
    private final Changes changes;
    private final MarketRepository market;
    private final CommunityRepository communities;
    private final Clock clock;

    record Pause(boolean paused) {}

    RulesController(
            Registry registry, Changes changes, MarketRepository market, CommunityRepository communities, Clock clock) {
        this.registry = registry;
        this.changes = changes;
        this.market = market;
        this.communities = communities;
        this.clock = clock;
    }

    @Operation(summary = "The market's profile, network, tariff, limits and schedule")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping
    Rules rules() {
        return registry.rules();
    }

    @Operation(summary = "Set the market's name, currency, time zone and algorithm")
    @Allowed
    @PutMapping("/profile")
    Profile setProfile(@AuthenticationPrincipal Caller caller, @RequestBody Profile profile) {
        return set(caller, "set-profile", profile.withDefaults(), row -> {
            BadInputException.throwIfAny(profile.faults());
            row.set(profile.withDefaults(), clock.instant());
        });
    }

    @Operation(summary = "Replace the lines and constraints")
    @Allowed
    @PutMapping("/network")
    Network setNetwork(@AuthenticationPrincipal Caller caller, @RequestBody Network network) {
        return set(caller, "set-network", network, row -> {
            check(network, row.rules().limits());
            row.set(network);
        });
    }

    @Operation(summary = "Replace the utility's tariff")
    @Allowed
    @PutMapping("/tariff")
    TariffPlan setTariff(@AuthenticationPrincipal Caller caller, @RequestBody TariffPlan tariff) {
        return set(caller, "set-tariff", tariff, row -> {
            BadInputException.throwIfAny(tariff.faults());
            row.set(tariff);
        });
    }

    @Operation(summary = "Replace the limits that hold for some intervals only")
    @Allowed
    @PutMapping("/limits")
    LimitPlan setLimits(@AuthenticationPrincipal Caller caller, @RequestBody LimitPlan limits) {
        return set(caller, "set-limits", limits, row -> {
            check(row.rules().network(), limits);
            row.set(limits);
        });
    }

    @Operation(summary = "Set the intervals' length, gate closure and deadline")
    @Allowed
    @PutMapping("/schedule")
    Schedule setSchedule(@AuthenticationPrincipal Caller caller, @RequestBody Schedule schedule) {
        return set(caller, "set-schedule", schedule.withDefaults(), row -> {
            BadInputException.throwIfAny(schedule.faults());
            row.set(schedule.withDefaults(), clock.instant());
        });
    }

    @Operation(summary = "Stop the schedule. A clearing under way goes on, and clearing on demand still works")
    @Allowed
    @PostMapping("/pause")
    Pause pause(@AuthenticationPrincipal Caller caller) {
        return set(caller, "pause", new Pause(true), MarketRow::pause);
    }

    @Operation(summary = "Start the schedule from the next gate closure. A new market is paused")
    @Allowed
    @PostMapping("/resume")
    Pause resume(@AuthenticationPrincipal Caller caller) {
        return set(caller, "resume", new Pause(false), row -> row.resume(clock.instant()));
    }

    private <T> T set(Caller caller, String action, T value, Consumer<MarketRow> change) {
        return changes.apply(caller, action, () -> {
            change.accept(market.only());
            return value;
        });
    }

    private void check(Network network, LimitPlan limits) {
        Market whole = network.market(
                null,
                communities.findAllByOrderByPosition().stream()
                        .map(row -> row.spec().sized(1))
                        .toList());
        BadInputException.throwIfAny(
                Stream.concat(whole.faults().stream(), limits.faults(whole, clock.instant()).stream())
                        .toList());
    }
}
