package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.nodes.Nodes;
import org.commonwatt.wam.registry.internal.Memberships;
import org.commonwatt.wire.AgentMessages.AwardNotice;
import org.commonwatt.wire.AgentMessages.AwardPage;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.NodeMessages.AwardQuery;
import org.commonwatt.wire.RefusedException;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Gives an agent, through its node, the outcomes that it missed, with the same proofs as it would have had. */
@RestController
@Tag(name = "Nodes")
class AwardNoticeController {
    private static final int PAGE_SIZE = 20;

    private final Memberships memberships;
    private final AwardStore awards;
    private final Nodes nodes;

    AwardNoticeController(AwardStore awards, Nodes nodes, Memberships memberships) {
        this.memberships = memberships;
        this.awards = awards;
        this.nodes = nodes;
    }

    @Operation(summary = "Outcomes after a clearing, oldest first, with the awards and proofs of some members")
    @Allowed(value = Role.NODE, operator = false)
    @PostMapping(NodeMessages.AWARDS)
    AwardPage missedAwards(@AuthenticationPrincipal Caller caller, @RequestBody AwardQuery query) {
        caller.require(query.community());
        if (!nodes.approves(caller.key())) {
            throw RefusedException.forbidden("This key has no approved node.");
        }
        List<AwardStore.Finished> found = awards.finishedAfter(query.after(), PAGE_SIZE + 1);
        Map<String, Memberships.Joining> takeovers = memberships.takeovers();
        List<AwardNotice> notices = found.stream()
                .limit(PAGE_SIZE)
                .map(outcome -> notice(outcome, query, takeovers))
                .toList();
        return new AwardPage(
                notices, found.size() > PAGE_SIZE ? found.get(PAGE_SIZE - 1).clearing() : null);
    }

    private AwardNotice notice(
            AwardStore.Finished outcome, AwardQuery query, Map<String, Memberships.Joining> takeovers) {
        List<String> own = Memberships.heldIn(outcome.clearing(), query.prosumers(), takeovers);
        AwardNotice notice = awards.communityOutcome(outcome, query.community())
                .notices(awards.signature(outcome.clearing()))
                .apply(new LinkedHashSet<>(own));
        // A tariff that the rest have in common must not pass for that of the ids that are left out.
        return own.size() == query.prosumers().size()
                ? notice
                : new AwardNotice(
                        notice.outcome(),
                        outcome.utility(),
                        notice.awards(),
                        notice.communityProof(),
                        notice.exclusions(),
                        notice.terms());
    }
}
