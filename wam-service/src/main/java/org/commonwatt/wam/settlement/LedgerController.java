package org.commonwatt.wam.settlement;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wire.Page;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Settlement")
class LedgerController {
    private final BooksStore books;
    private final Statements statements;
    private final LossWatch watch;

    LedgerController(BooksStore books, Statements statements, LossWatch watch) {
        this.books = books;
        this.statements = statements;
        this.watch = watch;
    }

    @Operation(summary = "The balance of each kind of account, over the intervals that start in [from, to)")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.VIEWER})
    @GetMapping("/ledger")
    Balances balances(
            @AuthenticationPrincipal Caller caller,
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to) {
        return statements.balances(caller, new Period(from, to));
    }

    @Operation(
            summary =
                    "How many members lost against their own retailers, and how much, in the last 30 days with readings")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping("/losses")
    Losses losses(@AuthenticationPrincipal Caller caller) {
        return watch.losses(caller);
    }

    @Operation(summary = "The ledger's entries for one clearing, oldest first")
    @Allowed
    @GetMapping("/clearings/{id}/ledger")
    Page<LedgerEntry> ledgerEntries(@PathVariable long id) {
        return Page.whole(books.entries(id));
    }
}
