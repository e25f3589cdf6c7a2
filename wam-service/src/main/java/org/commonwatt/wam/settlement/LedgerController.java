package org.commonwatt.wam.settlement;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.registry.Changes;
import org.commonwatt.wire.Page;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Settlement")
class LedgerController {
    private final LedgerStore ledger;
    private final Statements statements;
    private final Changes changes;

    LedgerController(LedgerStore ledger, Statements statements, Changes changes) {
        this.ledger = ledger;
        this.statements = statements;
        this.changes = changes;
    }

    @Operation(summary = "The balance of each kind of account, over the intervals that start in [from, to)")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.VIEWER})
    @GetMapping("/ledger")
    Balances balances(
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to) {
        return statements.balances(new Period(from, to));
    }

    @Operation(summary = "The ledger's entries for one clearing, oldest first")
    @Allowed
    @GetMapping("/clearings/{id}/ledger")
    Page<LedgerEntry> ledgerEntries(@PathVariable long id) {
        return Page.whole(ledger.entries(id));
    }

    @Operation(summary = "Whether margin and rent are kept or paid back to members")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/market/settlement")
    PaybackRule paybackRule() {
        return ledger.ruleFor(Long.MAX_VALUE);
    }

    @Operation(summary = "Set whether margin and rent are kept or paid back, from the next clearing on")
    @Allowed
    @PutMapping("/market/settlement")
    PaybackRule setPaybackRule(@AuthenticationPrincipal Caller caller, @RequestBody PaybackRule rule) {
        return changes.apply(caller, "set-settlement", () -> {
            ledger.saveRule(rule);
            return rule;
        });
    }
}
