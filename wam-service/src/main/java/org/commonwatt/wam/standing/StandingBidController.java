package org.commonwatt.wam.standing;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.nodes.Nodes;
import org.commonwatt.wire.AgentMessages.Identity;
import org.commonwatt.wire.AgentMessages.StandingBids;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.RefusedException;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Takes what a node passes on from its agents. The node has checked whom the agent's key acts for. */
@RestController
@Tag(name = "Nodes")
class StandingBidController {
    private final StandingBidStore store;
    private final Nodes nodes;

    StandingBidController(StandingBidStore store, Nodes nodes) {
        this.store = store;
        this.nodes = nodes;
    }

    @Operation(summary = "Replace all standing bids of the members named: all or none")
    @Allowed(value = Role.NODE, operator = false)
    @PutMapping(NodeMessages.STANDING_BIDS)
    StandingBids replaceStandingBids(
            @AuthenticationPrincipal Caller caller, @RequestBody NodeMessages.CommunityBids request) {
        requireApproved(caller, request.community());
        store.replace(request.community(), request.bids());
        return new StandingBids(request.bids());
    }

    @Operation(summary = "Some members' standing bids that have not ended")
    @Allowed(value = Role.NODE, operator = false)
    @PostMapping(NodeMessages.STANDING_QUERY)
    StandingBids listStandingBids(@AuthenticationPrincipal Caller caller, @RequestBody Identity whose) {
        requireApproved(caller, whose.community());
        return new StandingBids(store.of(whose.community(), whose.prosumers()));
    }

    @Operation(summary = "Withdraw some members' standing bids")
    @Allowed(value = Role.NODE, operator = false)
    @PostMapping(NodeMessages.STANDING_WITHDRAWAL)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void withdrawStandingBids(@AuthenticationPrincipal Caller caller, @RequestBody Identity whose) {
        requireApproved(caller, whose.community());
        store.withdraw(whose.community(), whose.prosumers());
    }

    private void requireApproved(Caller caller, String community) {
        caller.require(community);
        if (!nodes.approves(caller.key())) {
            throw RefusedException.forbidden("This key has no approved node.");
        }
    }
}
