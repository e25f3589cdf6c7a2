package org.commonwatt.cli.audit;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonwatt.audit.AuditRecord;
import org.commonwatt.audit.Seal;
import org.commonwatt.audit.Sha256;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.JsonNode;

/** Reads an export line by line, and checks each hash, each link and the seal. */
final class Chain {
    private static final Pattern RECORD = Pattern.compile("\\{\"hash\":\"([0-9a-f]{64})\",\"record\":");
    private static final String SEAL = "{\"seal\":";

    private final BufferedReader lines;
    private long line;
    private @Nullable Entry first;
    private @Nullable Entry last;
    private @Nullable Seal seal;

    private record SealLine(Seal seal) {}

    Chain(BufferedReader lines) {
        this.lines = lines;
    }

    /** The next record, or nothing once the seal has been read and found right. */
    Optional<Entry> next() throws IOException {
        String text = nextLine();
        if (text == null) {
            throw new AuditFailure("line " + (line + 1), "the export ends without its seal, so it has been cut short");
        }
        if (text.startsWith(SEAL)) {
            checkSeal(text);
            return Optional.empty();
        }
        Entry entry = parse(text);
        AuditRecord<JsonNode> record = entry.record();
        if (last == null) {
            first = entry;
            entry.require(
                    (record.seq() == 1) == record.prev().equals(AuditRecord.GENESIS),
                    "only record 1 has no record before it");
        } else {
            long expected = last.record().seq() + 1;
            entry.require(
                    record.seq() == expected,
                    "record " + expected + " belongs here, so records are missing or out of order");
            entry.require(
                    record.prev().equals(last.hash()),
                    "it does not follow from the record before it, so one of the two has been changed");
        }
        last = entry;
        return Optional.of(entry);
    }

    Seal seal() {
        return requireNonNull(seal);
    }

    private @Nullable String nextLine() throws IOException {
        for (String text = lines.readLine(); text != null; text = lines.readLine()) {
            if (++line == 1 && text.startsWith("\uFEFF")) {
                return text.substring(1);
            }
            if (!text.isBlank()) {
                return text;
            }
        }
        return null;
    }

    private Entry parse(String text) {
        String place = "line " + line
                + (last == null ? "" : ", record " + (last.record().seq() + 1));
        Matcher start = RECORD.matcher(text);
        if (!start.lookingAt() || !text.startsWith("{", start.end()) || !text.endsWith("}")) {
            throw new AuditFailure(place, "is neither a record nor a seal, as the WAM writes them");
        }
        String recordText = text.substring(start.end(), text.length() - 1);
        if (!Sha256.hex(recordText).equals(start.group(1))) {
            throw new AuditFailure(place, "does not have the hash that stands beside it, so it has been changed");
        }
        try {
            return new Entry(
                    line,
                    start.group(1),
                    recordText,
                    requireNonNull(Json.mapper().readValue(recordText, new TypeReference<AuditRecord<JsonNode>>() {})));
        } catch (JacksonException e) {
            throw new AuditFailure(place, "is malformed at " + Json.fault(e));
        }
    }

    private void checkSeal(String text) throws IOException {
        String place = "line " + line + " (the seal)";
        Seal read;
        try {
            read = Json.read(text, SealLine.class).seal();
        } catch (BadInputException e) {
            throw new AuditFailure(place, "is malformed at " + e.faults().get(0));
        }
        if (read.format() != Seal.FORMAT) {
            throw new AuditFailure(place, "is of format " + read.format() + ", which this version cannot check");
        }
        if (!read.line().equals(text) || !read.verifies()) {
            throw new AuditFailure(place, "its signature is wrong, so it has been changed");
        }
        if (first == null
                || last == null
                || first.record().seq() != read.first()
                || last.record().seq() != read.last()) {
            throw new AuditFailure(
                    place,
                    "it seals records " + read.first() + " to " + read.last() + ", but those before it are "
                            + (first == null || last == null
                                    ? "none"
                                    : first.record().seq() + " to "
                                            + last.record().seq()));
        }
        last.require(last.hash().equals(read.head()), "is not the record that the seal names, so it has been changed");
        if (nextLine() != null) {
            throw new AuditFailure("line " + line, "follows the seal, which must be last");
        }
        seal = read;
    }
}
