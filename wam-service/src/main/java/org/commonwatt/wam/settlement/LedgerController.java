package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.registry.Changes;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Page;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.transaction.annotation.Isolation;
import org.springframework.transaction.annotation.Transactional;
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
    private final JdbcClient jdbc;
    private final Settler settler;
    private final Changes changes;
    private final Registry registry;

    /**
     * The ledger over a period.
     *
     * @param unsettledClearings cleared, but not booked yet
     * @param total the sum of all balances, which is zero
     */
    record Balances(
            String currency, int settledClearings, int unsettledClearings, List<Balance> accounts, BigDecimal total) {}

    /**
     * All accounts of one kind together.
     *
     * @param balance in the market's currency; positive if it is owed to their holders
     */
    record Balance(Posting.Account account, BigDecimal balance) {}

    /** Postings that were booked together, and sum to zero. */
    record LedgerEntry(long id, Ledger.Kind kind, Instant bookedAt, List<Posting> postings) {}

    LedgerController(JdbcClient jdbc, Settler settler, Changes changes, Registry registry) {
        this.jdbc = jdbc;
        this.settler = settler;
        this.changes = changes;
        this.registry = registry;
    }

    @Operation(summary = "The balance of each kind of account, over the intervals that start in [from, to)")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.VIEWER})
    @GetMapping("/ledger")
    @Transactional(readOnly = true, isolation = Isolation.REPEATABLE_READ)
    Balances balances(
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to) {
        Period period = new Period(from, to);
        Coverage coverage = Coverage.of(jdbc, period);
        Map<String, BigDecimal> sums = period
                .bind(jdbc.sql("select account, sum(amount) from posting join clearing on id = clearing_id where "
                        + Period.SQL + " group by account"))
                .query((row, n) -> Map.entry(row.getString(1), row.getBigDecimal(2)))
                .list()
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        return new Balances(
                Objects.requireNonNullElse(
                        coverage.currency(), registry.rules().profile().currency()),
                coverage.settled(),
                coverage.unsettled(),
                Stream.of(Posting.Account.values())
                        .map(account -> new Balance(account, sums.getOrDefault(account.toString(), Exact.ZERO)))
                        .toList(),
                Exact.sum(sums.values().stream()));
    }

    @Operation(summary = "The ledger's entries for one clearing, oldest first")
    @Allowed
    @GetMapping("/clearings/{id}/ledger")
    @Transactional(readOnly = true, isolation = Isolation.REPEATABLE_READ)
    Page<LedgerEntry> ledgerEntries(@PathVariable long id) {
        if (!jdbc.sql("select exists (select from clearing where id = ?)")
                .param(id)
                .query(Boolean.class)
                .single()) {
            throw RefusedException.notFound("clearing " + id);
        }
        Map<Long, List<Posting>> postings = jdbc
                .sql("select * from posting where clearing_id = ? order by community, prosumer, account, item, amount")
                .param(id)
                .query((row, n) -> Map.entry(
                        row.getLong("entry_id"),
                        new Posting(
                                named(row, "account", Posting.Account.class),
                                named(row, "item", Posting.Item.class),
                                row.getString("community"),
                                row.getString("prosumer"),
                                row.getBigDecimal("energy_kwh"),
                                row.getBigDecimal("amount"))))
                .list()
                .stream()
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())));
        return Page.whole(jdbc.sql("select * from ledger_entry where clearing_id = ? order by id")
                .param(id)
                .query((row, n) -> new LedgerEntry(
                        row.getLong("id"),
                        named(row, "kind", Ledger.Kind.class),
                        row.getTimestamp("booked_at").toInstant(),
                        requireNonNull(postings.get(row.getLong("id")))))
                .list());
    }

    @Operation(summary = "Whether margin and rent are kept or paid back to members")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/market/settlement")
    PaybackRule paybackRule() {
        return settler.ruleFor(Long.MAX_VALUE);
    }

    @Operation(summary = "Set whether margin and rent are kept or paid back, from the next clearing on")
    @Allowed
    @PutMapping("/market/settlement")
    PaybackRule setPaybackRule(@AuthenticationPrincipal Caller caller, @RequestBody PaybackRule rule) {
        return changes.apply(caller, "set-settlement", () -> {
            jdbc.sql(
                            "insert into payback_rule (from_clearing, margin, rent) select coalesce(max(id), 0) + 1, ?, ? from clearing")
                    .params(rule.margin().name(), rule.rent().name())
                    .update();
            return rule;
        });
    }

    private static <T> T named(ResultSet row, String column, Class<T> type) throws SQLException {
        return Json.mapper().convertValue(row.getString(column), type);
    }
}
