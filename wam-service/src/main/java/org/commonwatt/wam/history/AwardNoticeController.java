package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.nodes.Nodes;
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

    private final AwardStore awards;
    private final Nodes nodes;

    AwardNoticeController(AwardStore awards, Nodes nodes) {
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
        Set<String> prosumers = new LinkedHashSet<>(query.prosumers());
        List<AwardNotice> notices = found.stream()
                .limit(PAGE_SIZE)
                .map(outcome -> awards.communityOutcome(outcome, query.community())
                        .notices(awards.signature(outcome.clearing()))
                        .apply(prosumers))
                .toList();
        return new AwardPage(
                notices, found.size() > PAGE_SIZE ? found.get(PAGE_SIZE - 1).clearing() : null);
    }
}
