package org.commonwatt.cli.audit;

import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.internal.LogFormat;
import org.commonwatt.wire.Json;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** A record whose hash and place in the chain are right. */
record Entry(long line, String hash, String text, AuditRecord<JsonNode> record) {
    String place() {
        return "line " + line + ", record " + record.seq() + " (" + record.type()
                + (record.clearing() == null ? "" : " of clearing " + record.clearing()) + ")";
    }

    <T> T body(Class<T> type) {
        require(record.body().isObject(), "its body is not an object");
        try {
            return LogFormat.body(text, type);
        } catch (JacksonException e) {
            throw failure("its body is malformed at " + Json.fault(e));
        } catch (IllegalArgumentException e) {
            throw failure("its body is malformed: " + e.getMessage());
        }
    }

    void require(boolean condition, String otherwise) {
        if (!condition) {
            throw failure(otherwise);
        }
    }

    AuditFailure failure(String cause) {
        return new AuditFailure(place(), cause);
    }
}
