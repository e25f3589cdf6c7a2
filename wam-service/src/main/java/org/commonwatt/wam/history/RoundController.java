package org.commonwatt.wam.history;

import static java.util.Objects.requireNonNull;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.commonwatt.market.Community;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Residuals;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.internal.Paging;
import org.commonwatt.wire.Page;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.ServletWebRequest;

@RestController
@RequestMapping("/api/v1/clearings/{id}")
@Tag(name = "History")
class RoundController {
    private static final Paging<RoundView> ROUNDS = new Paging<>("rounds", RoundView.class, RoundView::round, 100);
    private static final int MAX_ROUNDS = 1000;

    private final ClearingStore clearings;
    private final ClearingEtags etags;

    /** A row of the rounds' CSV: one community in one round. */
    record RoundRow(
            int attempt,
            int round,
            double balancePrice,
            Residuals residuals,
            String community,
            double basePrice,
            double sharingPrice,
            double netExportKw,
            int exchanges) {}

    /**
     * The points of a community's curve that a clearing found, by rising price.
     *
     * @param basePrices per kWh
     * @param sharingPrices per kWh
     * @param exportsKw its net export at each, in kW
     */
    record Curve(String community, double[] basePrices, double[] sharingPrices, double[] exportsKw) {}

    RoundController(ClearingStore clearings, ClearingEtags etags) {
        this.clearings = clearings;
        this.etags = etags;
    }

    @Operation(summary = "A clearing's rounds, in order: those of its last attempt, unless another is named")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/rounds")
    @Nullable
    Page<RoundView> listRounds(
            @AuthenticationPrincipal Caller caller,
            @PathVariable long id,
            @RequestParam(required = false) @Nullable Integer attempt,
            @ParameterObject Listing listing,
            ServletWebRequest web) {
        HttpServletResponse response = requireNonNull(web.getResponse());
        return etags.answer(id, caller, web, () -> {
            if (!listing.wantsCsv()) {
                return listing.answer(
                        ROUNDS,
                        response,
                        (cursor, count) ->
                                clearings.rounds(id, attempt, Paging.numbers(cursor, 0)[0], count, RoundView::of));
            }
            RecordCsv.write(
                    response,
                    "rounds",
                    RoundRow.class,
                    IntStream.iterate(0, after -> after + MAX_ROUNDS)
                            .mapToObj(after -> clearings.rounds(id, attempt, after, MAX_ROUNDS, RoundView::of))
                            .takeWhile(rounds -> !rounds.isEmpty())
                            .flatMap(List::stream)
                            .flatMap(RoundController::rows));
            return null;
        });
    }

    private static Stream<RoundRow> rows(RoundView round) {
        return round.communities().stream()
                .map(one -> new RoundRow(
                        round.attempt(),
                        round.round(),
                        round.balancePrice(),
                        round.residuals(),
                        one.community(),
                        one.basePrice(),
                        one.sharingPrice(),
                        one.netExportKw(),
                        one.exchanges()));
    }

    @Operation(
            summary =
                    "The sampled curve of each community, or of one. A community operator gets its own. The paper algorithm samples none")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.VIEWER})
    @GetMapping("/curves")
    @Nullable
    Page<Curve> listCurves(
            @AuthenticationPrincipal Caller caller,
            @PathVariable long id,
            @RequestParam(required = false) @Nullable String community,
            ServletWebRequest web) {
        if (community != null && caller.role() != Role.VIEWER) {
            caller.require(community);
        }
        return etags.answer(
                id,
                caller,
                web,
                () -> Page.whole(clearings.input(id).stream()
                        .flatMap(input -> {
                            Map<String, NavigableMap<Double, Double>> points =
                                    input.algorithm() == Algorithm.FAST ? points(id) : Map.of();
                            return input.market().communities().stream()
                                    .filter(one -> (community == null || community.equals(one.id()))
                                            && (caller.role() == Role.VIEWER || caller.belongsTo(one.id())))
                                    .map(one -> curve(one, points.getOrDefault(one.id(), new TreeMap<>())));
                        })
                        .toList()));
    }

    /** By community, its export at each sharing price, without the points that an exclusion made void. */
    private Map<String, NavigableMap<Double, Double>> points(long id) {
        Map<String, NavigableMap<Double, Double>> points = new HashMap<>();
        clearings.rounds(id, null, 0, MAX_ROUNDS, (attempt, round) -> round.replies()).stream()
                .flatMap(List::stream)
                .forEachOrdered(reply -> {
                    NavigableMap<Double, Double> own =
                            points.computeIfAbsent(reply.community(), community -> new TreeMap<>());
                    if (reply.restarted()) {
                        own.clear();
                    }
                    for (int k = 0; k < reply.samples().prices().length; k++) {
                        own.put(reply.samples().prices()[k], reply.samples().exportsKw()[k]);
                    }
                });
        return points;
    }

    private static Curve curve(Community community, NavigableMap<Double, Double> points) {
        return new Curve(
                community.id(),
                points.entrySet().stream()
                        .mapToDouble(point -> point.getKey() + community.elasticity() * point.getValue())
                        .toArray(),
                points.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
                points.values().stream().mapToDouble(Double::doubleValue).toArray());
    }
}
