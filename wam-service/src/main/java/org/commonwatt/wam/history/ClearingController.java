package org.commonwatt.wam.history;

import static java.util.Objects.requireNonNull;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Instant;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.history.ClearingDetail.CommunityResult;
import org.commonwatt.wam.history.ClearingDetail.LineResult;
import org.commonwatt.wam.internal.Paging;
import org.commonwatt.wam.registry.internal.Memberships;
import org.commonwatt.web.CsvAnswer;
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
@RequestMapping("/api/v1/clearings")
@Tag(name = "History")
class ClearingController {
    private static final Paging<ClearingSummary> CLEARINGS =
            new Paging<>("clearings", ClearingSummary.class, ClearingSummary::id, 50);

    private final Memberships memberships;
    private final ClearingStore clearings;
    private final ClearingEtags etags;

    ClearingController(ClearingStore clearings, ClearingEtags etags, Memberships memberships) {
        this.memberships = memberships;
        this.clearings = clearings;
        this.etags = etags;
    }

    @Operation(
            summary =
                    "Clearings, newest first: those whose interval starts in [from, to), with one of the statuses, in which the community was priced or left out")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping
    @Nullable
    Page<ClearingSummary> listClearings(
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to,
            @RequestParam(required = false) @Nullable List<String> status,
            @RequestParam(required = false) @Nullable String community,
            @ParameterObject Listing listing,
            HttpServletResponse response) {
        List<String> known = Stream.of(Status.values()).map(Status::toString).toList();
        if (status != null && !known.containsAll(status)) {
            throw new BadInputException("status", "must be among " + known + ", not " + status);
        }
        Period period = new Period(from, to);
        return listing.answer(
                CLEARINGS,
                response,
                (cursor, count) ->
                        clearings.list(period, status, community, Paging.numbers(cursor, Long.MAX_VALUE)[0], count));
    }

    @Operation(summary = "One clearing, with its communities, lines and exclusions")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/{id}")
    @Nullable
    ClearingDetail getClearing(@AuthenticationPrincipal Caller caller, @PathVariable long id, ServletWebRequest web) {
        return etags.answer(id, caller, web, () -> clearings.detail(id, memberships.during(caller, id)));
    }

    @Operation(summary = "One clearing's communities; format is json or csv")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/{id}/communities")
    @Nullable
    Page<CommunityResult> clearingCommunities(
            @AuthenticationPrincipal Caller caller,
            @PathVariable long id,
            @RequestParam(defaultValue = "json") String format,
            ServletWebRequest web) {
        return table(
                id,
                caller,
                format,
                web,
                "communities",
                CommunityResult.class,
                () -> clearings.detail(id, caller).communities());
    }

    @Operation(summary = "One clearing's lines; format is json or csv")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/{id}/lines")
    @Nullable
    Page<LineResult> clearingLines(
            @AuthenticationPrincipal Caller caller,
            @PathVariable long id,
            @RequestParam(defaultValue = "json") String format,
            ServletWebRequest web) {
        return table(
                id,
                caller,
                format,
                web,
                "lines",
                LineResult.class,
                () -> clearings.detail(id, caller).lines());
    }

    @Operation(summary = "Who was left out of one clearing, as far as the caller may know; format is json or csv")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/{id}/exclusions")
    @Nullable
    Page<Exclusion> clearingExclusions(
            @AuthenticationPrincipal Caller caller,
            @PathVariable long id,
            @RequestParam(defaultValue = "json") String format,
            ServletWebRequest web) {
        return table(
                id,
                caller,
                format,
                web,
                "exclusions",
                Exclusion.class,
                () -> clearings
                        .result(id)
                        .map(result -> ClearingDetail.visibleExclusions(result, memberships.during(caller, id)))
                        .orElse(List.of()));
    }

    private <T extends Record> @Nullable Page<T> table(
            long id,
            Caller caller,
            String format,
            ServletWebRequest web,
            String name,
            Class<T> type,
            Supplier<List<T>> source) {
        boolean csv = CsvAnswer.isWanted(format);
        return etags.answer(id, caller, web, () -> {
            List<T> rows = source.get();
            if (!csv) {
                return Page.whole(rows);
            }
            RecordCsv.write(requireNonNull(web.getResponse()), name, type, rows.stream());
            return null;
        });
    }
}
