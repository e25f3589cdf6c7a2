package org.commonwatt.lam.internal.agents;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.lam.internal.auth.CallerResolver;
import org.commonwatt.lam.internal.community.Refusals;
import org.commonwatt.lam.internal.uplink.WamLink;
import org.commonwatt.market.BadInputException;
import org.commonwatt.web.ProblemAdvice;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.RefusedException;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "Agents")
public final class AgentController {
    private final WamLink wam;
    private final ConnectionLimiter connections;

    AgentController(WamLink wam, ConnectionLimiter connections) {
        this.connections = connections;
        this.wam = wam;
    }

    @Operation(summary = "Send bids, if a quote is open, and wait for the next message", description = """
                    The answer is held until there is a quote, an award or another node to turn to, or the hold time \
                    is over. With seenClearing, the next outcome after that clearing is sent. Without it, each outcome \
                    is sent once for each prosumer. An exact repeat of a bid is harmless. Refusals have the reasons \
                    invalid-bid (400: nothing was recorded, send it again), changed-bid, late-bid, stale-quote (409) \
                    and left-out (422). After a 409 or 422 the other bids of the request stand; poll again.""")
    @PostMapping(AgentMessages.BIDS)
    public CompletableFuture<AgentMessages.Message> poll(
            @AuthenticationPrincipal CallerResolver.AgentCaller agent,
            @RequestBody AgentMessages.Poll poll,
            HttpServletRequest request) {
        connections.admit(request.getServletConnection());
        return agent.session().poll(agent.keyHash(), poll);
    }

    @Operation(summary = "Outcomes for the key's prosumers in clearings with an id above 'after', oldest first")
    @GetMapping(AgentMessages.AWARDS)
    CompletableFuture<AgentMessages.AwardPage> awards(
            @AuthenticationPrincipal CallerResolver.AgentCaller agent, @RequestParam(defaultValue = "0") long after) {
        return wam.forward(
                "POST",
                NodeMessages.AWARDS,
                agent.session().awardQuery(agent.keyHash(), after),
                AgentMessages.AwardPage.class);
    }

    @Operation(summary = "The key's community, and the prosumers that it acts for")
    @GetMapping(AgentMessages.SELF)
    AgentMessages.Identity self(@AuthenticationPrincipal CallerResolver.AgentCaller agent) {
        return agent.session().identity(agent.keyHash(), null);
    }

    /** A null or a word among the numbers is found while the body is read, and gets the reason of a wrong count. */
    @ExceptionHandler
    public void unreadable(BadInputException bad, HttpServletResponse response) throws IOException {
        boolean inBids = bad.faults().stream().anyMatch(fault -> fault.place().startsWith("bids"));
        ProblemAdvice.write(
                response,
                inBids
                        ? Refusals.invalidBid(bad.faults())
                        : new RefusedException(
                                400, "bad-input", bad.faults().get(0).toString(), bad.faults()));
    }
}
