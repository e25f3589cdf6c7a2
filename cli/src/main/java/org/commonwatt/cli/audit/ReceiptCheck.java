package org.commonwatt.cli.audit;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.Receipt;
import org.commonwatt.audit.Seal;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wire.Json;
import tools.jackson.core.JacksonException;

/** Holds an export against what the WAM signed earlier, which shows a history that has since been rewritten or cut. */
final class ReceiptCheck {
    /** By the number of the record that holds the signature: one entry for an outcome, however many receipts it has. */
    private final TreeMap<Long, SignedOutcome> signed = new TreeMap<>();

    private int matched;

    /** Reads one receipt, or many in a row, as an agent keeps them. */
    void read(Path file) {
        int count = 0;
        try (InputStream in = Files.newInputStream(file);
                tools.jackson.databind.MappingIterator<Receipt> receipts = Json.mapper()
                        .readerFor(Receipt.class)
                        .without(tools.jackson.databind.DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                        .readValues(in)) {
            while (receipts.hasNextValue()) {
                add(receipts.nextValue(), file + ", receipt " + ++count);
            }
        } catch (JacksonException e) {
            throw new BadInputException(file + ", receipt " + (count + 1), "is malformed at " + Json.fault(e));
        } catch (IOException e) {
            throw VerifyCommand.unreadable(file, e);
        }
        if (count == 0) {
            throw new BadInputException(file.toString(), "holds no receipt");
        }
    }

    private void add(Receipt receipt, String place) {
        SignedOutcome earlier = signed.putIfAbsent(receipt.outcome().record() + 1, receipt.outcome());
        if (!receipt.provesAward()
                || !(receipt.outcome().equals(earlier) || receipt.outcome().verifies())) {
            throw new AuditFailure(place, "is not genuine: its proof or its signature is wrong");
        }
        if (earlier != null && !earlier.equals(receipt.outcome())) {
            throw new AuditFailure(
                    place, "and an earlier receipt sign different outcomes for record " + earlier.record());
        }
    }

    void see(Entry entry) {
        SignedOutcome expected = signed.get(entry.record().seq());
        if (expected != null) {
            entry.require(
                    entry.record().type() == Entries.Type.SIGNATURE
                            && entry.body(SignedOutcome.class).equals(expected),
                    "is not what the receipt of clearing " + expected.clearing()
                            + " was signed with, so this record or one before it has been rewritten");
            matched++;
        }
    }

    /** How many of the receipts' outcomes the export holds. Those before its first record say nothing about it. */
    int finish(Seal seal) {
        Map.Entry<Long, SignedOutcome> later = signed.higherEntry(seal.last());
        if (later != null) {
            throw new AuditFailure(
                    "record " + (seal.last() + 1),
                    "is missing: the receipt of clearing " + later.getValue().clearing()
                            + " shows that the log reached record " + later.getKey()
                            + ", so the history has been cut short, or the export was made of too little");
        }
        if (!signed.isEmpty() && matched == 0) {
            throw new AuditFailure(
                    "record " + seal.first(),
                    "comes after every receipt, so they confirm nothing; export from an earlier clearing");
        }
        return matched;
    }
}
