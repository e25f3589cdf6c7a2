package org.commonwatt.lam.internal.agents;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.lam.internal.auth.CallerResolver;
import org.commonwatt.lam.internal.uplink.WamLink;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.Identity;
import org.commonwatt.wire.AgentMessages.StandingBid;
import org.commonwatt.wire.AgentMessages.StandingBids;
import org.commonwatt.wire.NodeMessages;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Checks whom a key acts for, and leaves the rest to the WAM, since a node keeps nothing. */
@RestController
@RequestMapping(AgentMessages.STANDING_BIDS)
@Tag(name = "Agents")
final class StandingBidController {
    private static final String PROSUMER_PARAMETER = "One of the key's prosumers; all of them if absent";

    private final WamLink wam;

    StandingBidController(WamLink wam) {
        this.wam = wam;
    }

    @Operation(summary = "Replace all standing bids of the prosumers named: all or none, answered once committed")
    @PutMapping
    CompletableFuture<StandingBids> replaceStandingBids(
            @AuthenticationPrincipal CallerResolver.AgentCaller agent, @RequestBody StandingBids request) {
        List<String> named =
                request.bids().stream().map(StandingBid::prosumer).distinct().toList();
        String community = agent.session().identity(agent.keyHash(), named).community();
        return wam.forward(
                "PUT",
                NodeMessages.STANDING_BIDS,
                new NodeMessages.CommunityBids(community, request.bids()),
                StandingBids.class);
    }

    @Operation(summary = "The standing bids that have not ended")
    @GetMapping
    CompletableFuture<StandingBids> listStandingBids(
            @AuthenticationPrincipal CallerResolver.AgentCaller agent,
            @Parameter(description = PROSUMER_PARAMETER) @RequestParam(required = false) @Nullable String prosumer) {
        return wam.forward("POST", NodeMessages.STANDING_QUERY, whose(agent, prosumer), StandingBids.class);
    }

    @Operation(summary = "Withdraw standing bids, from the next clearing on")
    @DeleteMapping
    @ResponseStatus(HttpStatus.NO_CONTENT)
    CompletableFuture<Void> withdrawStandingBids(
            @AuthenticationPrincipal CallerResolver.AgentCaller agent,
            @Parameter(description = PROSUMER_PARAMETER) @RequestParam(required = false) @Nullable String prosumer) {
        return wam.forward("POST", NodeMessages.STANDING_WITHDRAWAL, whose(agent, prosumer), Void.class);
    }

    private static Identity whose(CallerResolver.AgentCaller agent, @Nullable String prosumer) {
        return agent.session().identity(agent.keyHash(), prosumer == null ? null : List.of(prosumer));
    }
}
