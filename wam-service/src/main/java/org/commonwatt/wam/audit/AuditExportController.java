package org.commonwatt.wam.audit;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.Seal;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "Audit")
class AuditExportController {
    private static final String JSON_LINES = "application/jsonl";

    /** Records are fetched a few at a time, so a slow reader holds neither memory nor a transaction. */
    private static final int BATCH = 16;

    private final JdbcClient jdbc;
    private final SigningKey key;

    /**
     * The market's public key.
     *
     * @param publicKey Ed25519, in X.509 form, as base64url without padding
     */
    record MarketKey(String publicKey) {}

    AuditExportController(JdbcClient jdbc, SigningKey key) {
        this.jdbc = jdbc;
        this.key = key;
    }

    @Operation(summary = "Export one finished clearing's records, as JSON lines")
    @Allowed
    @GetMapping("/api/v1/clearings/{id}/audit")
    void exportClearing(@PathVariable long id, HttpServletResponse response) throws IOException {
        export(
                jdbc.sql(
                                "select min(seq), max(seq) from audit_record join outcome using (clearing_id) where clearing_id = ?")
                        .param(id),
                "finished clearing " + id,
                response);
    }

    @Operation(
            summary =
                    "Export the records of the finished clearings whose interval starts in [from, to), and all between them; without either, the whole log")
    @Allowed
    @GetMapping("/api/v1/audit")
    void exportRange(
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to,
            HttpServletResponse response)
            throws IOException {
        if (from == null && to == null) {
            export(jdbc.sql("select min(seq), max(seq) from audit_record"), "record yet", response);
            return;
        }
        export(
                jdbc.sql("""
                select min(seq), max(seq) from clearing c join outcome on clearing_id = c.id join audit_record using (clearing_id)
                where interval_start >= ?::timestamptz and interval_start < ?::timestamptz""")
                        .params(from == null ? "-infinity" : from.toString(), to == null ? "infinity" : to.toString()),
                "finished clearing in this range",
                response);
    }

    @Operation(summary = "The key that this WAM signs with")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.NODE, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/api/v1/audit/key")
    MarketKey marketKey() {
        return new MarketKey(key.publicKey());
    }

    private void export(JdbcClient.StatementSpec span, String what, HttpServletResponse response) throws IOException {
        long[] ends = span.query((row, n) -> new long[] {row.getLong(1), row.getLong(2)})
                .single();
        if (ends[1] == 0) {
            throw RefusedException.notFound(what);
        }
        response.setContentType(JSON_LINES);
        response.setHeader("Content-Disposition", "attachment; filename=\"audit.jsonl\"");
        OutputStream out = response.getOutputStream();
        String head = "";
        for (long seq = ends[0]; seq <= ends[1]; seq += BATCH) {
            List<String[]> records = jdbc.sql(
                            "select hash, record from audit_record where seq between ? and ? order by seq")
                    .params(seq, Math.min(seq + BATCH - 1, ends[1]))
                    .query((row, n) -> new String[] {row.getString(1), row.getString(2)})
                    .list();
            for (String[] stored : records) {
                head = stored[0];
                out.write((AuditRecord.line(head, stored[1]) + "\n").getBytes(StandardCharsets.UTF_8));
            }
        }
        out.write((Seal.sign(key, ends[0], ends[1], head).line() + "\n").getBytes(StandardCharsets.UTF_8));
    }
}
