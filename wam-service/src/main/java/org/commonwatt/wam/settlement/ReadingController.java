package org.commonwatt.wam.settlement;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wire.Page;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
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
    private final Readings readings;
    private final JdbcClient jdbc;

    record ReadingList(List<Reading> readings) {}

    ReadingController(Readings readings, JdbcClient jdbc) {
        this.readings = readings;
        this.jdbc = jdbc;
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
            @RequestParam(defaultValue = "0,0,") String cursor,
            @RequestParam(defaultValue = "1000") int limit) {
        caller.require(community);
        if (prosumer != null) {
            caller.require(community, prosumer);
        }
        List<String> wanted = prosumer != null ? List.of(prosumer) : caller.prosumers();
        if (!cursor.matches("\\d{1,12},\\d{1,12},\\P{Cc}*")) {
            throw new BadInputException("cursor", "must be the 'next' of an earlier page");
        }
        String[] after = cursor.split(",", 3);
        List<Reading> found = new Period(from, to)
                .bind(jdbc.sql("""
                select prosumer, starts_at, ends_at, sum(kwh) filter (where not is_export), sum(kwh) filter (where is_export) from meter_reading
                where community = :community and superseded_at is null and (:wanted::text[] is null or prosumer = any(:wanted::text[]))
                and starts_at >= :from::timestamptz and starts_at < :to::timestamptz
                and (prosumer, starts_at, ends_at) > (:prosumer, to_timestamp(:start), to_timestamp(:end))
                group by 1, 2, 3 order by 1, 2, 3 limit :limit"""))
                .param("community", community)
                .param("wanted", wanted == null ? null : wanted.toArray(String[]::new))
                .param("start", Long.parseLong(after[0]))
                .param("end", Long.parseLong(after[1]))
                .param("prosumer", after[2])
                .param("limit", Page.limit(limit) + 1)
                .query((row, n) -> new Reading(
                        row.getString(1),
                        row.getTimestamp(2).toInstant(),
                        row.getTimestamp(3).toInstant(),
                        row.getBigDecimal(4),
                        row.getBigDecimal(5)))
                .list();
        return Page.of(
                found,
                limit,
                last -> last.start().getEpochSecond() + "," + last.end().getEpochSecond() + "," + last.prosumer());
    }
}
