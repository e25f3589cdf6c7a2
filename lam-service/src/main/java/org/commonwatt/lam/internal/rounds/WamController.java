package org.commonwatt.lam.internal.rounds;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.commonwatt.lam.internal.auth.CallerResolver;
import org.commonwatt.lam.internal.logging.ClearingLogContext;
import org.commonwatt.lam.internal.metrics.NodeMetrics;
import org.commonwatt.lam.internal.uplink.WamLink;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.WamToken;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "WAM")
public final class WamController {
    /** The maximum part of a round's timeout that is reserved for the network round trip. */
    private static final long TRAVEL_MILLIS = 1000;

    private final WamLink wam;
    private final RoundDispatcher rounds;
    private final NodeMetrics metrics;

    WamController(WamLink wam, RoundDispatcher rounds, NodeMetrics metrics) {
        this.metrics = metrics;
        this.wam = wam;
        this.rounds = rounds;
    }

    /** Runs before each route, so that refusals carry the proof too. It runs again, with no caller, when a round ends. */
    @ModelAttribute
    void prove(@AuthenticationPrincipal CallerResolver.@Nullable WamCaller caller, HttpServletResponse response) {
        if (caller != null) {
            response.setHeader(WamToken.PROOF_HEADER, caller.proof());
        }
    }

    @Operation(summary = "Run one round in each of the listed communities")
    @PostMapping(NodeMessages.ROUNDS)
    CompletableFuture<NodeMessages.RoundResponse> round(@RequestBody NodeMessages.RoundRequest request) {
        long startNanos = System.nanoTime();
        ClearingLogContext.requestIsAbout(request.clearing());
        RoundCheck.check(request);
        Duration time =
                Duration.ofMillis(request.timeoutMillis() - Math.min(request.timeoutMillis() / 5, TRAVEL_MILLIS));
        wam.catchUp(request.registryVersion(), time.dividedBy(4));
        return rounds.run(request, startNanos + time.toNanos()).thenApply(response -> {
            metrics.answered(response, startNanos);
            return response;
        });
    }

    @Operation(summary = "The members' bids behind the replies of the latest round")
    @PostMapping(NodeMessages.SHARES)
    NodeMessages.SharesResponse shares(@RequestBody NodeMessages.SharesRequest request) {
        ClearingLogContext.requestIsAbout(request.clearing());
        return rounds.shares(request);
    }

    @Operation(summary = "Announce a committed outcome to the agents")
    @PostMapping(NodeMessages.OUTCOMES)
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void announce(@RequestBody NodeMessages.Announcement announcement) {
        ClearingLogContext.requestIsAbout(announcement.outcome().clearing());
        if (!rounds.servesAll(announcement)) {
            wam.refresh();
        }
        rounds.announce(announcement);
    }
}
