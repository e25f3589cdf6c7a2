package org.commonwatt.wam.history;

import static java.util.Objects.requireNonNull;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Instant;
import java.util.List;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.internal.Paging;
import org.commonwatt.wire.Page;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.ServletWebRequest;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "History")
class AwardController {
    private static final Paging<AwardView> AWARDS =
            new Paging<>("awards", AwardView.class, award -> award.clearing() + "." + award.position(), 200);

    /** An award's position is its community's and its own within that, as one number. */
    private static final long MEMBERS = 1_000_000;

    private final JdbcClient jdbc;
    private final Clearings clearings;

    /**
     * What one prosumer shared in one interval.
     *
     * @param position orders the awards of a clearing
     * @param sharedKw positive for export
     * @param sharingPrice per kWh
     * @param amount power × price × hours: what it is paid, or if negative pays. The ledger has the exact decimal
     */
    record AwardView(
            long clearing,
            long position,
            Instant intervalStart,
            Instant intervalEnd,
            String community,
            String prosumer,
            double sharedKw,
            double sharingPrice,
            double amount) {}

    AwardController(JdbcClient jdbc, Clearings clearings) {
        this.jdbc = jdbc;
        this.clearings = clearings;
    }

    @Operation(summary = "One clearing's awards, as far as the caller may see them")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY})
    @GetMapping("/clearings/{id}/awards")
    @Nullable
    Page<AwardView> clearingAwards(
            @AuthenticationPrincipal Caller caller,
            @PathVariable long id,
            @RequestParam(required = false) @Nullable String community,
            @RequestParam(required = false) @Nullable String prosumer,
            @ParameterObject Listing listing,
            ServletWebRequest web) {
        Paging.Source<AwardView> source =
                source(caller, community, prosumer, new Period(null, null), " and c.id = " + id);
        return clearings.cached(
                id, caller, web, () -> listing.answer(AWARDS, requireNonNull(web.getResponse()), source));
    }

    @Operation(
            summary =
                    "A community's awards for the intervals that start in [from, to), newest first. A household gets its own")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY})
    @GetMapping("/communities/{community}/awards")
    @Nullable
    Page<AwardView> communityAwards(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @RequestParam(required = false) @Nullable String prosumer,
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to,
            @ParameterObject Listing listing,
            HttpServletResponse response) {
        return listing.answer(AWARDS, response, source(caller, community, prosumer, new Period(from, to), ""));
    }

    private Paging.Source<AwardView> source(
            Caller caller, @Nullable String community, @Nullable String prosumer, Period period, String condition) {
        if (community != null) {
            caller.require(community);
        }
        if (prosumer != null && caller.prosumers() != null) {
            caller.require(caller.communities().get(0), prosumer);
        }
        List<String> communities = community != null
                ? List.of(community)
                : caller.role() == Role.MARKET_OPERATOR ? null : caller.communities();
        List<String> prosumers = prosumer != null ? List.of(prosumer) : caller.prosumers();
        String query = """
                select c.id, x.position * :members + a.k as place, interval_start, interval_end, community, a.prosumer, a.shared_kw, sharing_price
                from clearing c join community_outcome x on x.clearing_id = c.id, unnest(prosumers, x.shared_kw) with ordinality a (prosumer, shared_kw, k)
                where c.id <= :clearing and x.clearing_id <= :clearing and (c.id < :clearing or x.position * :members + a.k > :place) and
                """ + Period.SQL + condition + (communities == null ? "" : " and community in (:communities)")
                + (prosumers == null ? "" : " and a.prosumer = any(:prosumers)")
                + " order by c.id desc, place limit :count";
        return (cursor, count) -> {
            long[] after = Paging.numbers(cursor, Long.MAX_VALUE, 0);
            return period.bind(jdbc.sql(query))
                    .param("members", MEMBERS)
                    .param("clearing", after[0])
                    .param("place", after[1])
                    .param("communities", communities)
                    .param("prosumers", prosumers == null ? null : prosumers.toArray(String[]::new))
                    .param("count", count)
                    .query((row, n) -> {
                        Interval interval = new Interval(
                                row.getTimestamp(3).toInstant(),
                                row.getTimestamp(4).toInstant());
                        return new AwardView(
                                row.getLong(1),
                                row.getLong(2),
                                interval.start(),
                                interval.end(),
                                row.getString(5),
                                row.getString(6),
                                row.getDouble(7),
                                row.getDouble(8),
                                row.getDouble(7) * row.getDouble(8) * interval.hours() + 0.0);
                    })
                    .list();
        };
    }
}
