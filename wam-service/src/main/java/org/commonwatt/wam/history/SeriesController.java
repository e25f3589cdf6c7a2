package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.history.SeriesPoints.CommunityPoint;
import org.commonwatt.wam.history.SeriesPoints.LinePoint;
import org.commonwatt.wam.history.SeriesPoints.MarketPoint;
import org.commonwatt.wam.internal.Paging;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wire.Page;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/series")
@Tag(name = "History")
class SeriesController {
    private static final Paging<MarketPoint> MARKET = kind("market", MarketPoint.class, MarketPoint::end);
    private static final Paging<CommunityPoint> COMMUNITY =
            kind("community", CommunityPoint.class, CommunityPoint::end);
    private static final Paging<LinePoint> LINE = kind("line", LinePoint.class, LinePoint::end);

    private final JdbcClient jdbc;
    private final Registry registry;

    /**
     * Which points a series has.
     *
     * @param from the intervals that start at or after this; if absent, a day of intervals, a week of hours or 92 days, up to {@code to} or the newest cleared interval
     * @param to the intervals that start before this
     * @param per interval (the default), hour or day, on the market's clock
     */
    public record Span(
            @Nullable Instant from,
            @Nullable Instant to,
            @Nullable String per) {}

    SeriesController(JdbcClient jdbc, Registry registry) {
        this.jdbc = jdbc;
        this.registry = registry;
    }

    private static <T extends Record> Paging<T> kind(String name, Class<T> type, Function<T, Instant> end) {
        return new Paging<>(
                name + "-series", type, point -> end.apply(point).getEpochSecond(), 3000, 10_000);
    }

    @Operation(summary = "The market's prices and shared energy over time, oldest first")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/market")
    @Nullable
    Page<MarketPoint> marketSeries(
            @ParameterObject Span span, @ParameterObject Listing listing, HttpServletResponse response) {
        return listing.answer(MARKET, response, source(MarketPoint.QUERY, Map.of(), span, MarketPoint::of));
    }

    @Operation(summary = "A community's prices and net export over time, oldest first")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/communities/{community}")
    @Nullable
    Page<CommunityPoint> communitySeries(
            @PathVariable String community,
            @ParameterObject Span span,
            @ParameterObject Listing listing,
            HttpServletResponse response) {
        if (!registry.hasCommunity(community) && !exists("community_outcome where community = ?", community)) {
            throw RefusedException.notFound("community '" + community + "'");
        }
        return listing.answer(
                COMMUNITY,
                response,
                source(CommunityPoint.QUERY, Map.of("community", community), span, CommunityPoint::of));
    }

    @Operation(
            summary =
                    "A line's flow and congestion price over time, oldest first. Where several lines join the same two buses, circuit counts them from 1")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/lines")
    @Nullable
    Page<LinePoint> lineSeries(
            @RequestParam String fromBus,
            @RequestParam String toBus,
            @RequestParam(defaultValue = "1") int circuit,
            @ParameterObject Span span,
            @ParameterObject Listing listing,
            HttpServletResponse response) {
        if (circuit < 1) {
            throw new BadInputException("circuit", "must be 1 or more, not " + circuit);
        }
        if (registry.rules().network().lines().stream()
                        .noneMatch(line ->
                                line.fromBus().equals(fromBus) && line.toBus().equals(toBus))
                && !exists("line_set, unnest(from_bus, to_bus) as l (f, t) where f = ? and t = ?", fromBus, toBus)) {
            throw RefusedException.notFound(
                    "line from bus '" + fromBus + "' to bus '" + toBus + "', in that direction");
        }
        return listing.answer(
                LINE,
                response,
                source(
                        LinePoint.QUERY,
                        Map.of("fromBus", fromBus, "toBus", toBus, "circuit", circuit),
                        span,
                        LinePoint::of));
    }

    private boolean exists(String rows, Object... values) {
        return jdbc.sql("select exists (select from " + rows + ")")
                .params(values)
                .query(Boolean.class)
                .single();
    }

    /** The query gives each interval's start and end, then its values. */
    private <T> Paging.Source<T> source(
            String query, Map<String, Object> values, Span span, Function<Bucket, T> point) {
        Step step = Step.named(Objects.requireNonNullElse(span.per(), "interval"));
        ZoneId zone = registry.rules().profile().zone();
        Period period = new Period(span.from() != null ? span.from() : usualStart(span.to(), step, zone), span.to());
        return (cursor, count) -> {
            Instant after = Instant.ofEpochSecond(Paging.numbers(cursor, 0)[0]);
            if (period.to() != null && cursor != null && !after.isBefore(period.to())) {
                return List.of();
            }
            List<Bucket> buckets = new ArrayList<>();
            (cursor == null ? period : new Period(after, period.to()))
                    .bind(jdbc.sql(query + Period.SQL + " order by interval_start limit :rows"))
                    .params(values)
                    .param("rows", count * step.intervals)
                    .query((RowCallbackHandler) row -> add(row, buckets, step, zone));
            return buckets.stream().limit(count).map(point).toList();
        };
    }

    private static void add(ResultSet row, List<Bucket> buckets, Step step, ZoneId zone) throws SQLException {
        Interval interval = new Interval(
                row.getObject(1, OffsetDateTime.class).toInstant(),
                row.getObject(2, OffsetDateTime.class).toInstant());
        double[] values = new double[row.getMetaData().getColumnCount() - 2];
        for (int k = 0; k < values.length; k++) {
            double value = row.getDouble(k + 3);
            values[k] = row.wasNull() ? Double.NaN : value;
        }
        if (buckets.isEmpty()
                || !interval.start().isBefore(buckets.get(buckets.size() - 1).end())) {
            buckets.add(new Bucket(step.holding(interval, zone)));
        }
        buckets.get(buckets.size() - 1).add(interval, values);
    }

    /** By the newest clearing and not the clock, since a demonstration runs ahead of it and a replay behind. */
    private @Nullable Instant usualStart(@Nullable Instant to, Step step, ZoneId zone) {
        return Optional.ofNullable(to)
                .filter(end -> end.isAfter(Instant.EPOCH) && end.getEpochSecond() < 1e12)
                .or(() -> jdbc.sql(
                                "select interval_end from clearing where id = (select max(clearing_id) from outcome_totals)")
                        .query((row, n) -> row.getTimestamp(1).toInstant())
                        .optional())
                .map(end -> end.minus(step.usualSpan))
                .map(start -> step.holding(new Interval(start, start), zone).start())
                .orElse(null);
    }
}
