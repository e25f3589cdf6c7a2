package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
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
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/series")
@Tag(name = "History")
class SeriesController {
    private static final Paging<MarketPoint> MARKET = paging("market", MarketPoint.class, MarketPoint::end);
    private static final Paging<CommunityPoint> COMMUNITY =
            paging("community", CommunityPoint.class, CommunityPoint::end);
    private static final Paging<LinePoint> LINE = paging("line", LinePoint.class, LinePoint::end);

    private final SeriesStore series;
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

    SeriesController(SeriesStore series, Registry registry) {
        this.series = series;
        this.registry = registry;
    }

    private static <T extends Record> Paging<T> paging(String name, Class<T> type, Function<T, Instant> end) {
        return new Paging<>(name + "-series", type, point -> end.apply(point).getEpochSecond(), 3000, 10_000);
    }

    @Operation(summary = "The market's prices and shared energy over time, oldest first")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/market")
    @Nullable
    Page<MarketPoint> marketSeries(
            @ParameterObject Span span, @ParameterObject Listing listing, HttpServletResponse response) {
        return listing.answer(MARKET, response, source(SeriesStore.market(), span, MarketPoint::of));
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
        if (!registry.hasCommunity(community) && !series.hasCommunity(community)) {
            throw RefusedException.notFound("community '" + community + "'");
        }
        return listing.answer(COMMUNITY, response, source(SeriesStore.community(community), span, CommunityPoint::of));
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
                && !series.hasLine(fromBus, toBus)) {
            throw RefusedException.notFound(
                    "line from bus '" + fromBus + "' to bus '" + toBus + "', in that direction");
        }
        return listing.answer(LINE, response, source(SeriesStore.line(fromBus, toBus, circuit), span, LinePoint::of));
    }

    private <T> Paging.Source<T> source(SeriesStore.Query query, Span span, Function<Bucket, T> point) {
        Step step = Step.named(Objects.requireNonNullElse(span.per(), "interval"));
        ZoneId zone = registry.rules().profile().zone();
        Period period = new Period(span.from() != null ? span.from() : defaultStart(span.to(), step, zone), span.to());
        return (cursor, count) -> {
            Instant after = Instant.ofEpochSecond(Paging.numbers(cursor, 0)[0]);
            if (period.to() != null && cursor != null && !after.isBefore(period.to())) {
                return List.of();
            }
            Period rest = cursor == null ? period : new Period(after, period.to());
            return series.buckets(query, rest, step, zone, count).stream()
                    .map(point)
                    .toList();
        };
    }

    /** Counts back from the newest clearing, not from now: a demonstration runs ahead of the clock, and a replay behind. */
    private @Nullable Instant defaultStart(@Nullable Instant to, Step step, ZoneId zone) {
        return Optional.ofNullable(to)
                .filter(end -> end.isAfter(Instant.EPOCH) && end.getEpochSecond() < 1e12)
                .or(series::lastClearedEnd)
                .map(end -> end.minus(step.defaultSpan))
                .map(start -> step.holding(new Interval(start, start), zone).start())
                .orElse(null);
    }
}
