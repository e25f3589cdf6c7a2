package org.commonwatt.cli.audit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.Sha256;
import org.commonwatt.market.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** However an export or a receipt is broken, the answer names the place and the cause. */
class MalformedExportsTest {
    @Test
    void aRecordThatIsNull() {
        assertThatThrownBy(() -> verify(AuditRecord.line(Sha256.hex("null"), "null")))
                .isInstanceOf(AuditFailure.class)
                .hasMessageContainingAll("line 1", "is neither a record nor a seal");
    }

    @Test
    void aReceiptThatIsNull(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("receipts.jsonl"), "null");
        assertThatThrownBy(() -> new ReceiptCheck().read(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("receipt 1", "must be an object");
    }

    private static void verify(String export) throws IOException {
        new Verifier(Set.of(), new ReceiptCheck()).verify(new BufferedReader(new StringReader(export)));
    }
}
