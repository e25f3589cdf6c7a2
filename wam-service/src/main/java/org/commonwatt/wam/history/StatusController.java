package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.clearing.Timetable;
import org.commonwatt.wam.feeds.internal.PriceWatch;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.restore.internal.Restore;
import org.commonwatt.wam.restore.internal.Restores;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "History")
class StatusController {
    private final MarketPulse pulse;
    private final Registry registry;
    private final Timetable timetable;
    private final Restores restores;
    private final PriceWatch prices;
    private final Clock clock;

    /**
     * The market now.
     *
     * @param next absent while the market is paused
     * @param running the clearing under way, if any
     * @param last the newest that has its outcome
     * @param lastRestore the latest restore of the database, if there has been one
     * @param missingPrices the tariffs whose prices are late
     */
    record MarketStatus(
            Instant serverTime,
            String name,
            String currency,
            ZoneId timeZone,
            int intervalMinutes,
            boolean paused,
            @Nullable NextClearing next,
            @Nullable ClearingSummary running,
            @Nullable ClearingSummary last,
            List<CommunityStatus> communities,
            @Nullable Restore lastRestore,
            List<PriceWatch.MissingPrices> missingPrices) {}

    /**
     * The schedule's next clearing.
     *
     * @param at its gate closure, when it begins
     */
    record NextClearing(Instant intervalStart, Instant intervalEnd, Instant at) {}

    /**
     * Who is on line in one community.
     *
     * @param connected members whose agent is connected to a live node
     * @param nodeAlive whether an approved node has been heard from in the last seconds
     */
    record CommunityStatus(String community, int members, int connected, boolean nodeAlive) {}

    StatusController(
            MarketPulse pulse,
            Registry registry,
            Timetable timetable,
            Restores restores,
            PriceWatch prices,
            Clock clock) {
        this.pulse = pulse;
        this.registry = registry;
        this.timetable = timetable;
        this.restores = restores;
        this.prices = prices;
        this.clock = clock;
    }

    @Operation(summary = "The last, running and next clearing, and who is on line")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/api/v1/status")
    MarketStatus status() {
        Instant now = clock.instant();
        Rules rules = registry.rules();
        List<CommunityStatus> communities = pulse.communities(now).stream()
                .map(one -> new CommunityStatus(one.community(), one.members(), one.connected(), one.nodeAlive()))
                .toList();
        Map<Boolean, ClearingSummary> byRunning = pulse.byRunning();
        return new MarketStatus(
                now,
                rules.profile().name(),
                rules.profile().currency(),
                rules.profile().zone(),
                rules.schedule().intervalMinutes(),
                rules.runningSince() == null,
                timetable
                        .next()
                        .map(due -> new NextClearing(
                                due.interval().start(), due.interval().end(), due.at()))
                        .orElse(null),
                byRunning.get(true),
                byRunning.get(false),
                communities,
                restores.latest().orElse(null),
                prices.missing(now));
    }
}
