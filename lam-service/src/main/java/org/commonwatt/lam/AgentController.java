package org.commonwatt.lam;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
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
final class AgentController {
    private final WamLink wam;
    private final Seats seats;

    AgentController(WamLink wam, Seats seats) {
        this.seats = seats;
        this.wam = wam;
    }

    @Operation(summary = "Send bids, if a quote is open, and wait for the next message", description = """
                    The answer is held until there is a quote, an award or another node to turn to, or the hold time \
                    is over. With seenClearing, the next outcome after that clearing is sent. Without it, each outcome \
                    is sent once for each prosumer. An exact repeat of a bid is harmless. Refusals have the reasons \
                    invalid-bid (400: nothing was recorded, send it again), changed-bid, late-bid, stale-quote (409) \
                    and left-out (422). After a 409 or 422 the other bids of the request stand; poll again.""")
    @PostMapping(AgentMessages.BIDS)
    CompletableFuture<AgentMessages.Message> poll(
            @AuthenticationPrincipal Callers.AgentCaller agent,
            @RequestBody AgentMessages.Poll poll,
            HttpServletRequest request) {
        seats.take(request.getServletConnection());
        return agent.desk().poll(agent.keyHash(), poll);
    }

    @Operation(summary = "Outcomes for the key's prosumers in clearings with an id above 'after', oldest first")
    @GetMapping(AgentMessages.AWARDS)
    CompletableFuture<AgentMessages.AwardPage> awards(
            @AuthenticationPrincipal Callers.AgentCaller agent, @RequestParam(defaultValue = "0") long after) {
        return wam.forward(
                "POST",
                NodeMessages.AWARDS,
                agent.desk().awardQuery(agent.keyHash(), after),
                AgentMessages.AwardPage.class);
    }

    @Operation(summary = "The key's community, and the prosumers that it acts for")
    @GetMapping(AgentMessages.SELF)
    AgentMessages.Identity self(@AuthenticationPrincipal Callers.AgentCaller agent) {
        return agent.desk().identity(agent.keyHash(), null);
    }

    /** A null or a word among the numbers is found while the body is read, and gets the reason of a wrong count. */
    @ExceptionHandler
    void unreadable(BadInputException bad, HttpServletResponse response) throws IOException {
        boolean inBids = bad.faults().stream().anyMatch(fault -> fault.place().startsWith("bids"));
        ProblemAdvice.write(
                response,
                inBids
                        ? Refusals.invalidBid(bad.faults())
                        : new RefusedException(
                                400, "bad-input", bad.faults().get(0).toString(), bad.faults()));
    }
}
