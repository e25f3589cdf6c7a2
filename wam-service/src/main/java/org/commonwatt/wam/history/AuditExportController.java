package org.commonwatt.wam.history;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Optional;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.Seal;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "Audit")
class AuditExportController {
    private static final String JSON_LINES = "application/jsonl";

    /** Records are fetched a few at a time, so a slow reader holds neither memory nor a transaction. */
    private static final int BATCH_SIZE = 16;

    private final AuditExportStore records;
    private final SigningKey key;

    /**
     * The market's public key.
     *
     * @param publicKey Ed25519, in X.509 form, as base64url without padding
     */
    record MarketKey(String publicKey) {}

    AuditExportController(AuditExportStore records, SigningKey key) {
        this.records = records;
        this.key = key;
    }

    @Operation(summary = "Export one finished clearing's records, as JSON lines")
    @Allowed
    @GetMapping("/api/v1/clearings/{id}/audit")
    void exportClearing(@PathVariable long id, HttpServletResponse response) throws IOException {
        export(records.ofClearing(id), "finished clearing " + id, response);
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
            export(records.all(), "record yet", response);
        } else {
            export(records.ofPeriod(new Period(from, to)), "finished clearing in this range", response);
        }
    }

    @Operation(summary = "The key that this WAM signs with")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.NODE, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/api/v1/audit/key")
    MarketKey marketKey() {
        return new MarketKey(key.publicKey());
    }

    private void export(Optional<AuditExportStore.Range> found, String what, HttpServletResponse response)
            throws IOException {
        AuditExportStore.Range range = found.orElseThrow(() -> RefusedException.notFound(what));
        response.setContentType(JSON_LINES);
        response.setHeader("Content-Disposition", "attachment; filename=\"audit.jsonl\"");
        OutputStream out = response.getOutputStream();
        String head = "";
        for (long seq = range.first(); seq <= range.last(); seq += BATCH_SIZE) {
            for (AuditExportStore.Row row : records.read(seq, Math.min(seq + BATCH_SIZE - 1, range.last()))) {
                head = row.hash();
                out.write((AuditRecord.line(head, row.text()) + "\n").getBytes(StandardCharsets.UTF_8));
            }
        }
        out.write((Seal.sign(key, range.first(), range.last(), head).line() + "\n").getBytes(StandardCharsets.UTF_8));
    }
}
