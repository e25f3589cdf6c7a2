package org.commonwatt.wam.history;

import static java.util.Objects.requireNonNull;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Instant;
import java.util.List;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.internal.Paging;
import org.commonwatt.wam.registry.internal.Memberships;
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
@RequestMapping("/api/v1")
@Tag(name = "History")
class AwardController {
    private static final Paging<AwardView> AWARDS =
            new Paging<>("awards", AwardView.class, award -> award.clearing() + "." + award.position(), 200);

    private final Memberships memberships;
    private final AwardStore awards;
    private final ClearingEtags etags;

    AwardController(AwardStore awards, ClearingEtags etags, Memberships memberships) {
        this.memberships = memberships;
        this.awards = awards;
        this.etags = etags;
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
        Paging.Source<AwardView> source = source(caller, community, prosumer, new Period(null, null), id);
        return etags.answer(id, caller, web, () -> listing.answer(AWARDS, requireNonNull(web.getResponse()), source));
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
        return listing.answer(AWARDS, response, source(caller, community, prosumer, new Period(from, to), null));
    }

    private Paging.Source<AwardView> source(
            Caller holder,
            @Nullable String community,
            @Nullable String prosumer,
            Period period,
            @Nullable Long clearing) {
        Caller caller = memberships.withPast(holder);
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
        AwardStore.Filter filter =
                new AwardStore.Filter(clearing, period, communities, prosumers, caller.prosumers() != null);
        return (cursor, count) -> {
            long[] after = Paging.numbers(cursor, Long.MAX_VALUE, 0);
            return awards.list(filter, after[0], after[1], count);
        };
    }
}
