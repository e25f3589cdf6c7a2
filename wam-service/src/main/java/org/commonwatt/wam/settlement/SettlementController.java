package org.commonwatt.wam.settlement;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wire.Page;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Settlement")
class SettlementController {
    /** Below the time after which clients and proxies commonly give up. */
    private static final int MAX_WAIT_SECONDS = 50;

    private final SettlementRules rules;
    private final Settlements settlements;

    /**
     * Asks to settle the intervals that start in [from, to), without the readings that are missing.
     *
     * @param waitSeconds how long to wait for the work before answering, from 0 to 50; 50 if absent
     */
    record SettlementRequest(
            Instant from, Instant to, @Nullable Integer waitSeconds) {}

    SettlementController(SettlementRules rules, Settlements settlements) {
        this.rules = rules;
        this.settlements = settlements;
    }

    @Operation(summary = "The newest basis with its prices, and whether margin and rent are paid back to members")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/market/settlement")
    SettlementRules.SettlementRule paybackRule() {
        return rules.newest();
    }

    @Operation(summary = "Set the basis and its prices from a time on, or the payback from the next clearing on")
    @Allowed
    @PutMapping("/market/settlement")
    SettlementRules.SettlementRule setPaybackRule(
            @AuthenticationPrincipal Caller caller, @RequestBody SettlementChange change) {
        return rules.change(caller, change);
    }

    @Operation(summary = "Each basis with its prices and the time from which it holds, oldest first")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/market/settlement/bases")
    Page<BasisRule> listBases() {
        return Page.whole(rules.bases());
    }

    @Operation(summary = "Settle a period on its meters, without the readings that are missing")
    @Allowed
    @PostMapping("/settlements")
    SettlementReport settle(@AuthenticationPrincipal Caller caller, @RequestBody SettlementRequest request) {
        int seconds = Objects.requireNonNullElse(request.waitSeconds(), MAX_WAIT_SECONDS);
        if (seconds < 0 || seconds > MAX_WAIT_SECONDS) {
            throw new BadInputException("waitSeconds", "must be from 0 to " + MAX_WAIT_SECONDS + ", not " + seconds);
        }
        return settlements.settle(caller, new Period(request.from(), request.to()), Duration.ofSeconds(seconds));
    }

    @Operation(summary = "How far the intervals that start in [from, to) are settled on their meters")
    @Allowed
    @GetMapping("/settlements")
    SettlementReport settlementReport(
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to) {
        return settlements.report(new Period(from, to));
    }
}
