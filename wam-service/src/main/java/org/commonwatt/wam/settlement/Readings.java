package org.commonwatt.wam.settlement;

import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.Sha256;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.settlement.ReadingStore.Value;
import org.commonwatt.wire.Json;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Stores meter readings, and brings the ledger into line with them in the same transaction. */
@Service
public class Readings {
    private static final int MAX_FAULTS = 100;

    private final ReadingStore store;
    private final Registry registry;
    private final LedgerStore ledger;
    private final Reconciler reconciler;
    private final AuditLog log;

    /**
     * What saving some readings did.
     *
     * @param added readings for a time that had none
     * @param corrected readings that replaced others
     * @param unchanged readings that were stored already
     * @param ledgerEntries entries booked as a result
     */
    public record Saved(int added, int corrected, int unchanged, int ledgerEntries) {}

    Readings(ReadingStore store, Registry registry, LedgerStore ledger, Reconciler reconciler, AuditLog log) {
        this.store = store;
        this.registry = registry;
        this.ledger = ledger;
        this.reconciler = reconciler;
        this.log = log;
    }

    /** Saves all or none. A reading replaces every stored one that it overlaps in the same direction. */
    @Transactional
    public Saved save(Caller caller, String community, List<Reading> readings, IntFunction<String> placeOfReading) {
        caller.require(community);
        List<Value> values = checked(community, readings, placeOfReading);
        ledger.lock();
        List<ReadingStore.Change> changes = store.changes(community, values);
        if (changes.isEmpty()) {
            return new Saved(0, 0, readings.size(), 0);
        }
        store.apply(community, changes);
        // By the index of each changed reading: whether it replaced a stored one, in either direction.
        Map<Integer, Boolean> replaces = new HashMap<>();
        changes.forEach(change ->
                replaces.merge(change.value().index(), !change.replaces().isEmpty(), Boolean::logicalOr));
        List<Reading> changed =
                changes.stream().map(change -> change.value().reading()).toList();
        int corrected = Collections.frequency(replaces.values(), true);
        Saved saved = new Saved(
                replaces.size() - corrected,
                corrected,
                readings.size() - replaces.size(),
                reconcile(community, changed));
        log.append(
                Entries.Type.CHANGE,
                null,
                new Entries.Change(
                        caller.key(),
                        "save-readings",
                        Map.of("community", community, "saved", saved, "sha256", Sha256.hex(Json.write(readings)))));
        return saved;
    }

    /** A reading that was replaced can reach an hour past the new one, and an interval another hour. */
    private int reconcile(String community, List<Reading> changed) {
        Instant from = changed.stream()
                .map(Reading::start)
                .min(Comparator.naturalOrder())
                .orElseThrow();
        Instant to = changed.stream()
                .map(Reading::end)
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return reconciler.readingsChanged(
                community,
                changed.stream().map(Reading::prosumer).distinct().toList(),
                from.minus(Duration.ofHours(2)),
                to.plus(Duration.ofHours(1)));
    }

    private List<Value> checked(String community, List<Reading> readings, IntFunction<String> place) {
        List<Fault> faults = new ArrayList<>();
        List<Value> values = new ArrayList<>();
        Set<String> seen = registry.membersOf(community).stream()
                .map(MemberSpec::id)
                .collect(Collectors.toCollection(HashSet::new));
        for (int k = 0; k < readings.size() && faults.size() < MAX_FAULTS; k++) {
            int index = k;
            Reading reading = readings.get(k);
            // Readings come after delivery, by when a member may have left.
            if (seen.add(reading.prosumer()) && !ledger.wasMember(community, reading.prosumer())) {
                faults.add(new Fault(
                        place.apply(k),
                        "'" + reading.prosumer() + "' is not a member of community '" + community + "'"));
            }
            reading.fault().ifPresentOrElse(fault -> faults.add(new Fault(place.apply(index), fault)), () -> {
                Optional.ofNullable(reading.importKwh())
                        .ifPresent(kwh -> values.add(new Value(
                                index, reading, false, kwh.setScale(Decimals.PLACES, RoundingMode.HALF_EVEN))));
                Optional.ofNullable(reading.exportKwh())
                        .ifPresent(kwh -> values.add(new Value(
                                index, reading, true, kwh.setScale(Decimals.PLACES, RoundingMode.HALF_EVEN))));
            });
        }
        values.sort(Comparator.comparing((Value value) -> value.reading().prosumer())
                .thenComparing(Value::export)
                .thenComparing(value -> value.reading().start()));
        for (int k = 1; k < values.size() && faults.size() < MAX_FAULTS; k++) {
            Value before = values.get(k - 1);
            Value value = values.get(k);
            if (before.reading().prosumer().equals(value.reading().prosumer())
                    && before.export() == value.export()
                    && before.reading().end().isAfter(value.reading().start())) {
                faults.add(new Fault(
                        place.apply(value.index()),
                        "overlaps " + place.apply(before.index()) + ", at "
                                + value.reading().start()));
            }
        }
        BadInputException.throwIfAny(faults.stream().distinct().toList());
        return values;
    }
}
