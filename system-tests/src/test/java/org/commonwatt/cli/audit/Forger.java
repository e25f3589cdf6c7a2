package org.commonwatt.cli.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.Seal;
import org.commonwatt.audit.Sha256;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.wire.Json;
import tools.jackson.databind.node.ObjectNode;

/** A dishonest WAM: it changes a record, then mends the chain and signs everything again. */
final class Forger {
    private Forger() {}

    static List<String> rewrite(List<String> export, SigningKey key, Consumer<List<ObjectNode>> change) {
        List<ObjectNode> records = export.subList(0, export.size() - 1).stream()
                .map(line -> (ObjectNode) Json.mapper().readTree(line).get("record"))
                .collect(Collectors.toCollection(ArrayList::new));
        long first = records.get(0).get("seq").asLong();
        String head = records.get(0).get("prev").asString();
        change.accept(records);
        List<String> lines = new ArrayList<>();
        for (ObjectNode record : records) {
            long seq = first + lines.size();
            record.put("seq", seq).put("prev", head);
            if (record.get("type").asString().equals("signature")) {
                SignedOutcome old = Json.mapper().treeToValue(record.get("body"), SignedOutcome.class);
                record.putPOJO(
                        "body",
                        SignedOutcome.sign(
                                key, old.clearing(), old.interval(), old.status(), seq - 1, head, old.awardsRoot()));
            }
            String text = Json.write(record);
            head = Sha256.hex(text);
            lines.add(AuditRecord.line(head, text));
        }
        lines.add(Seal.sign(key, first, first + lines.size() - 1, head).line());
        return lines;
    }
}
