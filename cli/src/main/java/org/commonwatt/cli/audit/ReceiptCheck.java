package org.commonwatt.cli.audit;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.Receipt;
import org.commonwatt.audit.Seal;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wire.Json;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Holds an export against what the WAM signed earlier, which shows a history that has since been rewritten or cut. */
final class ReceiptCheck {
    /**
     * By the number of the record that holds the signature, with the place of its first receipt. After a restore, two
     * outcomes may have one number.
     */
    private final TreeMap<Long, Map<SignedOutcome, String>> signed = new TreeMap<>();

    /** Outcomes in whose place the log has something else. A restore that it records later may explain that. */
    private final Map<SignedOutcome, AuditFailure> contradicted = new LinkedHashMap<>();

    private final List<Gap> gaps = new ArrayList<>();
    private final boolean allowLost;
    private int matched;

    /** The ids that a restore gave up: those between the two. */
    private record Gap(long record, long lastKept, long next) {}

    ReceiptCheck() {
        this(false);
    }

    /** With {@code allowLost}, a receipt passes if the log itself says that a restore lost its clearing. */
    ReceiptCheck(boolean allowLost) {
        this.allowLost = allowLost;
    }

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
        boolean known = signed.computeIfAbsent(receipt.outcome().record() + 1, record -> new LinkedHashMap<>())
                        .putIfAbsent(receipt.outcome(), place)
                != null;
        if (!receipt.provesAward() || !(known || receipt.outcome().verifies())) {
            throw new AuditFailure(place, "is not genuine: its proof or its signature is wrong");
        }
    }

    /** Takes each record in turn, with the newest clearing whose outcome has been seen. */
    void see(Entry entry, long lastEnded) {
        for (SignedOutcome expected :
                signed.getOrDefault(entry.record().seq(), Map.of()).keySet()) {
            if (entry.record().type() == Entries.Type.SIGNATURE
                    && entry.body(SignedOutcome.class).equals(expected)) {
                matched++;
            } else {
                contradicted.put(
                        expected,
                        entry.failure("is not what the receipt of clearing " + expected.clearing()
                                + " was signed with, so this record or one before it has been rewritten"));
            }
        }
        if (!signed.isEmpty() && entry.record().type() == Entries.Type.CHANGE) {
            Entries.Change change = entry.body(Entries.Change.class);
            if (change.action().equals("restore")) {
                JsonNode details = Json.mapper().valueToTree(change.details());
                gaps.add(new Gap(
                        entry.record().seq(),
                        Math.max(lastEnded, details.path("lastKeptClearing").asLong(0)),
                        details.path("nextClearing").asLong(0)));
            }
        }
    }

    /** How many of the receipts' outcomes the export holds. Those before its first record say nothing about it. */
    int finish(Seal seal) {
        signed.tailMap(seal.last(), false)
                .forEach(
                        (record, outcomes) -> outcomes.keySet()
                                .forEach(
                                        later -> contradicted.put(
                                                later,
                                                new AuditFailure(
                                                        "record " + (seal.last() + 1),
                                                        "is missing: the receipt of clearing " + later.clearing()
                                                                + " shows that the log reached record " + record
                                                                + ", so the history has been cut short, or the export was made of too little"))));
        contradicted.forEach((outcome, failure) -> {
            Gap gap = gapOf(outcome).orElseThrow(() -> failure);
            if (!allowLost) {
                throw new AuditFailure(
                        "record " + gap.record(),
                        "says that the database was restored, and the receipt of clearing " + outcome.clearing()
                                + " shows an outcome that was lost by that. To check the other receipts, add --allow-lost");
            }
        });
        signed.headMap(seal.first(), false).values().forEach(this::requireOneOutcome);
        if (!signed.isEmpty() && matched == 0 && contradicted.isEmpty()) {
            throw new AuditFailure(
                    "record " + seal.first(),
                    "comes after every receipt, so they confirm nothing; export from an earlier clearing");
        }
        return matched;
    }

    /** After {@link #finish}: the clearings that have a receipt, and that a restore lost. */
    List<Long> lost() {
        return contradicted.keySet().stream()
                .map(SignedOutcome::clearing)
                .sorted()
                .toList();
    }

    private Optional<Gap> gapOf(SignedOutcome outcome) {
        return gaps.stream()
                .filter(gap -> gap.lastKept() < outcome.clearing() && outcome.clearing() < gap.next())
                .findFirst();
    }

    private void requireOneOutcome(Map<SignedOutcome, String> placesByOutcome) {
        placesByOutcome.entrySet().stream().skip(1).findFirst().ifPresent(second -> {
            throw new AuditFailure(
                    second.getValue(),
                    "and an earlier receipt sign different outcomes for record "
                            + second.getKey().record());
        });
    }
}
