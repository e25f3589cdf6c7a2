package org.commonwatt.wam.settlement;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.internal.Paging;
import org.commonwatt.wam.registry.internal.Memberships;
import org.commonwatt.wire.Page;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/communities/{community}/readings")
@Tag(name = "Settlement")
class ReadingController {
    private static final String FIRST_CURSOR = "0,0,";
    private static final int DEFAULT_LIMIT = 1000;
    private static final Paging<Reading> READINGS =
            new Paging<>("readings", Reading.class, ReadingController::cursorAfter, DEFAULT_LIMIT);

    private final HouseholdStore households;
    private final Memberships memberships;
    private final Readings readings;
    private final ReadingStore store;

    record ReadingList(List<Reading> readings) {}

    ReadingController(Readings readings, ReadingStore store, Memberships memberships, HouseholdStore households) {
        this.households = households;
        this.memberships = memberships;
        this.readings = readings;
        this.store = store;
    }

    @Operation(
            summary =
                    "Save meter readings, all or none. A repeat changes nothing, and a changed one makes a correcting entry")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PostMapping
    Readings.Saved saveReadings(
            @AuthenticationPrincipal Caller caller, @PathVariable String community, @RequestBody ReadingList request) {
        return readings.save(caller, community, request.readings(), k -> "readings[" + k + "]");
    }

    @Operation(summary = "The readings in force that start in [from, to), by member and time. A household sees its own")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY})
    @GetMapping
    Page<Reading> listReadings(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @RequestParam(required = false) @Nullable String prosumer,
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to,
            @RequestParam(defaultValue = FIRST_CURSOR) String cursor,
            @RequestParam(defaultValue = "" + DEFAULT_LIMIT) int limit) {
        Caller reader = memberships.withPast(caller);
        reader.require(community);
        if (prosumer != null) {
            reader.require(community, prosumer);
        }
        List<String> wanted = prosumer != null ? List.of(prosumer) : caller.prosumers();
        Period period = new Period(from, to);
        Households holders = caller.prosumers() == null ? new Households(Map.of()) : households.of(community, wanted);
        return READINGS.page(cursor, limit, (after, count) -> {
            List<Reading> own = new ArrayList<>();
            ReadingStore.Key next = parseCursor(after);
            while (own.size() < count) {
                List<Reading> found = store.list(community, wanted, period, next, Math.max(count, DEFAULT_LIMIT));
                found.stream()
                        .filter(one -> holders.at(one.prosumer(), new Interval(one.start(), one.end()), null)
                                == holders.last(one.prosumer()))
                        .limit((long) count - own.size())
                        .forEachOrdered(own::add);
                if (found.size() < Math.max(count, DEFAULT_LIMIT)) {
                    break;
                }
                next = parseCursor(cursorAfter(found.get(found.size() - 1)));
            }
            return own;
        });
    }

    private static String cursorAfter(Reading last) {
        return last.start().getEpochSecond() + "," + last.end().getEpochSecond() + "," + last.prosumer();
    }

    private static ReadingStore.Key parseCursor(@Nullable String cursor) {
        String text = Objects.requireNonNullElse(cursor, FIRST_CURSOR);
        Paging.checkCursor(text, "\\d{1,12},\\d{1,12},\\P{Cc}*");
        String[] parts = text.split(",", 3);
        return new ReadingStore.Key(parts[2], Long.parseLong(parts[0]), Long.parseLong(parts[1]));
    }
}
