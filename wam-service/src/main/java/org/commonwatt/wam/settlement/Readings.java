package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.meter.internal.MeterReading;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.settlement.internal.MeterFileSaver;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Stores meter readings, and tells the ledger of them in the same transaction. The database ends a transaction that is
 * idle for long, so what needs no database is done before it, and the rest in batches.
 */
@Service
public class Readings {
    private static final int READINGS_FOR_EACH_BATCH = 20_000;

    private final ReadingStore store;
    private final Registry registry;
    private final LedgerStore ledger;
    private final Reconciler reconciler;
    private final AuditLog log;
    private final TransactionTemplate transaction;

    /**
     * What saving some readings did.
     *
     * @param added readings for a time that had none
     * @param corrected readings that replaced others
     * @param unchanged readings that were stored already
     * @param ledgerEntries entries booked as a result
     */
    public record Saved(int added, int corrected, int unchanged, int ledgerEntries) {}

    Readings(
            ReadingStore store,
            Registry registry,
            LedgerStore ledger,
            Reconciler reconciler,
            AuditLog log,
            TransactionTemplate transaction) {
        this.store = store;
        this.registry = registry;
        this.ledger = ledger;
        this.reconciler = reconciler;
        this.log = log;
        this.transaction = transaction;
    }

    /** Saves all or none. A reading replaces every stored one that it overlaps in the same direction. */
    public Saved save(Caller caller, String community, List<Reading> readings, IntFunction<String> placeOfReading) {
        caller.require(community);
        return save(caller, community, ReadingUpload.of(readings, placeOfReading, strangersTo(community)), false);
    }

    @Bean
    MeterFileSaver<Saved> meterFileSaver() {
        return (caller, community, file, dryRun) -> {
            caller.require(community);
            return save(caller, community, ReadingUpload.of(file, strangersTo(community)), dryRun);
        };
    }

    private Saved save(Caller caller, String community, ReadingUpload upload, boolean dryRun) {
        return requireNonNull(transaction.execute(status -> {
            ledger.lock();
            Changed changed = write(community, upload.members());
            if (changed.readings == 0) {
                return new Saved(0, 0, upload.size(), 0);
            }
            Saved saved = new Saved(
                    changed.readings - changed.corrected,
                    changed.corrected,
                    upload.size() - changed.readings,
                    reconcile(community, changed));
            log.append(
                    Entries.Type.CHANGE,
                    null,
                    new Entries.Change(
                            caller.key(),
                            "save-readings",
                            Map.of("community", community, "saved", saved, "sha256", upload.sha256())));
            if (dryRun) {
                status.setRollbackOnly();
            }
            return saved;
        }));
    }

    private Changed write(String community, List<ReadingUpload.Member> members) {
        Changed changed = new Changed();
        List<Fault> faults = new ArrayList<>();
        int next = 0;
        while (next < members.size() && faults.size() < ReadingUpload.MAX_FAULTS) {
            int first = next;
            for (int size = 0; next < members.size() && size < READINGS_FOR_EACH_BATCH; next++) {
                size += members.get(next).readings().size();
            }
            List<ReadingChanges> changes = store.changes(community, members.subList(first, next));
            changes.forEach(change -> faults.addAll(change.faults()));
            changes.forEach(changed::add);
            store.apply(community, changes);
        }
        BadInputException.throwIfAny(
                faults.stream().limit(ReadingUpload.MAX_FAULTS).toList());
        return changed;
    }

    /** A reading that was replaced can reach an hour past the new one, and an interval another hour. */
    private int reconcile(String community, Changed changed) {
        return reconciler.readingsChanged(
                community,
                changed.prosumers,
                Instant.ofEpochSecond(changed.from).minus(Duration.ofHours(2)),
                Instant.ofEpochSecond(changed.to).plus(Duration.ofHours(1)));
    }

    /** Readings come after delivery, by when a member may have left. */
    private Function<String, Optional<String>> strangersTo(String community) {
        Set<String> members =
                registry.membersOf(community).stream().map(MemberSpec::id).collect(Collectors.toSet());
        return id -> members.contains(id) || ledger.wasMember(community, id)
                ? Optional.empty()
                : Optional.of("'" + id + "' is not a member of community '" + community + "'");
    }

    /** Whose readings an upload has changed, how many, and over what time. */
    private static final class Changed {
        private final List<String> prosumers = new ArrayList<>();
        private long from = Long.MAX_VALUE;
        private long to = Long.MIN_VALUE;
        private int readings;
        private int corrected;

        void add(ReadingChanges member) {
            List<MeterReading> changed = member.changed();
            for (MeterReading reading : changed) {
                from = Math.min(from, reading.start());
                to = Math.max(to, reading.end());
            }
            if (!changed.isEmpty()) {
                prosumers.add(changed.get(0).prosumer());
            }
            readings += changed.size();
            corrected += member.corrected();
        }
    }
}
