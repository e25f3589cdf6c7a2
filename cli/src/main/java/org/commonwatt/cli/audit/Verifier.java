package org.commonwatt.cli.audit;

import static java.util.Objects.requireNonNull;

import java.io.BufferedReader;
import java.io.IOException;
import java.time.Instant;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.Seal;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.mechanism.Start;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** One pass over an export. It stops at the first failure. */
final class Verifier {
    private final Set<String> pinnedKeys;
    private final ReceiptCheck receipts;
    private final SettlementCheck settlements = new SettlementCheck();
    private final Set<String> keys = new TreeSet<>();
    private final Map<Long, ClearingCheck> open = new HashMap<>();
    private final NavigableMap<Instant, Instant> intervals = new TreeMap<>();
    private final Map<Long, Instant> startsInForce = new HashMap<>();
    private final Map<Status, Integer> outcomes = new EnumMap<>(Status.class);
    private long firstOpened = Long.MAX_VALUE;
    private long lastOpened;
    private long lastEnded;
    private int partial;
    private double toleranceKw;
    private @Nullable Entry unsigned;
    private Entries.@Nullable Result lastOutcome;

    /**
     * What a sound export holds.
     *
     * @param outcomes of the clearings that were checked in full
     * @param partial outcomes of clearings that began before the export, of which only chain and signature were checked
     * @param toleranceKw the loosest that any clearing was run with
     * @param settlements how many times an interval was billed from its meters
     */
    record Report(
            Seal seal,
            Map<Status, Integer> outcomes,
            int partial,
            double toleranceKw,
            Set<String> keys,
            int receipts,
            int settlements) {}

    Verifier(Set<String> pinnedKeys, ReceiptCheck receipts) {
        this.pinnedKeys = pinnedKeys;
        this.receipts = receipts;
    }

    Report verify(BufferedReader lines) throws IOException {
        Chain chain = new Chain(lines);
        for (Optional<Entry> next = chain.next(); next.isPresent(); next = chain.next()) {
            Entry entry = next.get();
            if (entry.record().seq() == 1) {
                firstOpened = 0;
            }
            take(entry);
            receipts.see(entry, lastEnded);
        }
        if (unsigned != null) {
            throw unsigned.failure("its signature is missing");
        }
        checkKey(chain.seal().publicKey(), "the seal");
        return new Report(
                chain.seal(),
                outcomes,
                partial,
                toleranceKw,
                keys,
                receipts.finish(chain.seal()),
                settlements.checked());
    }

    private void take(Entry entry) {
        Entries.Type type = entry.record().type();
        Long id = entry.record().clearing();
        entry.require(
                (type == Entries.Type.SIGNATURE) == (unsigned != null),
                "a signature follows each outcome, and nothing else");
        entry.require(
                (type == Entries.Type.CHANGE || type == Entries.Type.SETTLEMENT) == (id == null),
                "every record but a change or a settlement belongs to a clearing");
        if (type == Entries.Type.SETTLEMENT) {
            settlements.check(entry, firstOpened);
        }
        if (type == Entries.Type.CHANGE
                && entry.record().body().path("action").toString().equals("\"void\"")) {
            voided(entry);
        }
        if (id == null) {
            return;
        }
        entry.require(id > lastEnded, "it follows the outcome of its clearing, or of a later one");
        Optional<ClearingCheck> clearing = Optional.ofNullable(open.get(id));
        entry.require(
                clearing.isPresent() || type == Entries.Type.OPENED || id < firstOpened,
                "its clearing was never opened");
        switch (type) {
            case OPENED -> opened(entry, id);
            case INPUT ->
                clearing.ifPresent(check -> checkStart(entry, check.input(entry).start()));
            case ROUND -> clearing.ifPresent(check -> check.round(entry));
            case AWARDS -> clearing.ifPresent(check -> check.awards(entry));
            case OUTCOME -> {
                clearing.ifPresent(check -> check.outcome(entry));
                unsigned = entry;
                lastOutcome = entry.body(Entries.Result.class);
            }
            case SIGNATURE -> signed(entry, requireNonNull(unsigned), id);
            case CHANGE, SETTLEMENT -> {}
        }
    }

    private void opened(Entry entry, long id) {
        Entries.Opened opened = entry.body(Entries.Opened.class);
        Map.Entry<Instant, Instant> before =
                intervals.lowerEntry(opened.interval().end());
        entry.require(id > lastOpened, "clearings are opened once, in the order of their ids");
        entry.require(
                before == null || !before.getValue().isAfter(opened.interval().start()),
                "its interval has a clearing already");
        intervals.put(opened.interval().start(), opened.interval().end());
        startsInForce.put(id, opened.interval().start());
        open.put(id, new ClearingCheck(opened));
        firstOpened = Math.min(firstOpened, id);
        lastOpened = id;
    }

    /** A void clearing gives its interval back. An export that begins later may not hold that clearing. */
    private void voided(Entry entry) {
        JsonNode clearings = entry.record().body().at("/details/clearings");
        entry.require(
                clearings.isArray()
                        && clearings.valueStream().allMatch(id -> id.isIntegralNumber() && id.canConvertToLong()),
                "it does not list the clearings that it voids");
        for (JsonNode listed : clearings) {
            long id = listed.asLong();
            Instant start = startsInForce.remove(id);
            entry.require(
                    start == null ? id < firstOpened : id <= lastEnded,
                    "it voids clearing " + id + ", which has no outcome or is void already");
            if (start != null) {
                intervals.remove(start);
            }
            settlements.voided(id);
        }
    }

    /** An attempt starts cold or from the outcome before it. An export that begins later may not hold that outcome. */
    private void checkStart(Entry entry, @Nullable Start start) {
        if (start == null || (lastOutcome == null && firstOpened != 0)) {
            return;
        }
        entry.require(
                lastOutcome != null
                        && lastOutcome.prices() != null
                        && AttemptCheck.areClose(start.prices(), lastOutcome.prices(), 0)
                        && start.sharingPrices().size()
                                == lastOutcome.communities().size()
                        && lastOutcome.communities().stream()
                                .allMatch(position -> Objects.equals(
                                        start.sharingPrices().get(position.community()), position.sharingPrice())),
                "its starting prices are not those of the outcome before it");
    }

    private void signed(Entry entry, Entry outcome, long id) {
        SignedOutcome signed = entry.body(SignedOutcome.class);
        entry.require(signed.verifies(), "the signature is wrong");
        checkKey(signed.publicKey(), entry.place());
        entry.require(
                signed.clearing() == id
                        && Objects.equals(outcome.record().clearing(), id)
                        && signed.record() == outcome.record().seq()
                        && signed.recordHash().equals(outcome.hash())
                        && signed.status() == outcome.body(Entries.Result.class).status(),
                "it signs another outcome than the record before it, so that or an earlier one has been changed");
        ClearingCheck clearing = open.remove(id);
        entry.require(
                open.keySet().stream().allMatch(other -> other > id),
                "an earlier clearing was left without an outcome");
        if (clearing == null) {
            partial++;
        } else {
            clearing.signature(entry, signed);
            settlements.awarded(id, signed.interval(), clearing.allAwards());
            outcomes.merge(signed.status(), 1, Integer::sum);
            toleranceKw = Math.max(toleranceKw, clearing.toleranceKw());
        }
        lastEnded = id;
        unsigned = null;
    }

    private void checkKey(String key, String place) {
        keys.add(key);
        if (pinnedKeys.isEmpty() ? keys.size() > 1 : !pinnedKeys.contains(key)) {
            throw new AuditFailure(
                    place,
                    "is signed by " + key
                            + (pinnedKeys.isEmpty()
                                    ? ", another key than before; if the market did change its key, give both with --public-key"
                                    : ", which is not the market's key"));
        }
    }
}
