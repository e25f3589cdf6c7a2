package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import java.util.Objects;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.Entries;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wire.Page;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/clearings")
@Tag(name = "Clearings")
class ClearingController {
    private final JdbcClient jdbc;
    private final AuditLog log;

    ClearingController(JdbcClient jdbc, AuditLog log) {
        this.jdbc = jdbc;
        this.log = log;
    }

    @Operation(summary = "Clearings, newest first")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping
    Page<ClearingSummary> listClearings(
            @RequestParam(required = false) @Nullable Long cursor, @RequestParam(defaultValue = "50") int limit) {
        List<ClearingSummary> found = jdbc.sql(ClearingSummary.SELECT + "where c.id < ? order by c.id desc limit ?")
                .params(Objects.requireNonNullElse(cursor, Long.MAX_VALUE), Page.limit(limit) + 1)
                .query(ClearingSummary::read)
                .list();
        return Page.of(found, limit, ClearingSummary::id);
    }

    @Operation(summary = "One clearing, with its communities, lines and exclusions")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/{id}")
    ClearingDetail getClearing(@AuthenticationPrincipal Caller caller, @PathVariable long id) {
        ClearingSummary summary = summary(id);
        if (summary.status() == Status.RUNNING) {
            return ClearingDetail.of(summary, null, null, caller);
        }
        Entries.Input input = jdbc.sql("select record_seq from attempt where clearing_id = ? and number = ?")
                .params(id, summary.attempts())
                .query(Long.class)
                .optional()
                .map(seq -> log.body(seq, Entries.Input.class))
                .orElse(null);
        long outcome = jdbc.sql("select record_seq from outcome where clearing_id = ?")
                .param(id)
                .query(Long.class)
                .single();
        return ClearingDetail.of(summary, input, log.body(outcome, Entries.Result.class), caller);
    }

    @Operation(summary = "A clearing's rounds, in order: those of its last attempt, unless another is named")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/{id}/rounds")
    Page<RoundView> listRounds(
            @PathVariable long id,
            @RequestParam(required = false) @Nullable Integer attempt,
            @RequestParam(defaultValue = "0") int cursor,
            @RequestParam(defaultValue = "100") int limit) {
        summary(id);
        List<RoundView> found = jdbc.sql("""
                select attempt, record from round r join audit_record on seq = record_seq
                where r.clearing_id = :id and attempt = coalesce(:attempt::int, (select max(number) from attempt where clearing_id = :id))
                and number > :cursor order by number limit :limit""")
                .param("id", id)
                .param("attempt", attempt)
                .param("cursor", cursor)
                .param("limit", Page.limit(limit) + 1)
                .query((row, n) -> RoundView.of(row.getInt(1), AuditRecord.body(row.getString(2), Round.class)))
                .list();
        return Page.of(found, limit, RoundView::round);
    }

    private ClearingSummary summary(long id) {
        return jdbc.sql(ClearingSummary.SELECT + "where c.id = ?")
                .param(id)
                .query(ClearingSummary::read)
                .optional()
                .orElseThrow(() -> RefusedException.notFound("clearing " + id));
    }
}
