package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.audit.Entries;
import org.commonwatt.meter.internal.MeterFile.Owner;
import org.commonwatt.meter.internal.MeterReading;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.settlement.internal.MeterFileSaver;
import org.commonwatt.wam.settlement.internal.MeterFileSaver.Outcome;
import org.commonwatt.wire.RefusedException;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Stores meter readings, and tells the ledger of them in the same transaction. The database ends a transaction that is
 * idle for long, so what needs no database is done before it, and the rest in batches.
 */
@Service
public class Readings {
    private final ReadingStore store;
    private final MeteringPointStore points;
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
            MeteringPointStore points,
            Registry registry,
            LedgerStore ledger,
            Reconciler reconciler,
            AuditLog log,
            TransactionTemplate transaction) {
        this.store = store;
        this.points = points;
        this.registry = registry;
        this.ledger = ledger;
        this.reconciler = reconciler;
        this.log = log;
        this.transaction = transaction;
    }

    /**
     * Saves all or none. A reading replaces every stored one that it overlaps in the same direction. It names a member or
     * one of the community's metering points.
     */
    public Saved save(Caller caller, String community, List<Reading> readings, IntFunction<String> placeOfReading) {
        caller.require(community);
        ReadingOwners owners = owners(community, Owner::of, false);
        return save(caller, community, owners, ReadingUpload.of(readings, placeOfReading, owners::refusal), false)
                .saved();
    }

    @Bean
    MeterFileSaver<Saved> meterFileSaver() {
        return (caller, community, file, dryRun, skipUnknown) -> {
            caller.require(community);
            ReadingOwners owners = owners(community, file::ownerOf, skipUnknown);
            return save(caller, community, owners, ReadingUpload.of(file, owners::refusal), dryRun);
        };
    }

    /** Brings members' readings in line with a change to their points. Belongs in its transaction, under the ledger's lock. */
    void addUpAgain(String community, List<HeldPoint> before, List<HeldPoint> after) {
        ReadingWriter members = new ReadingWriter(store.ofMembers(), community);
        for (String id : PointSums.membersWithChanges(before, after)) {
            List<HeldPoint> former = heldBy(id, before);
            List<HeldPoint> held = heldBy(id, after);
            Stream.concat(former.stream(), held.stream())
                    .flatMap(point -> points.readSpan(point).stream())
                    .map(span ->
                            new Span(span.start().getEpochSecond(), span.end().getEpochSecond()))
                    .reduce(Span::and)
                    .ifPresent(span -> members.add(
                            new PointSums(store.ofPoints(), community, id, held, former, span.from, span.to).member()));
        }
        members.finish();
        reconcile(community, members);
    }

    private Outcome<Saved> save(
            Caller caller, String community, ReadingOwners owners, ReadingUpload upload, boolean dryRun) {
        ReadingOwners.Sorted sorted = owners.sort(upload);
        return requireNonNull(transaction.execute(status -> {
            ledger.lock();
            if (!points.of(community).equals(owners.held())) {
                throw new RefusedException(503, "busy", "The metering points changed meanwhile. Send it again.");
            }
            ReadingWriter members = new ReadingWriter(store.ofMembers(), community);
            ReadingWriter ofPoints = new ReadingWriter(store.ofPoints(), community);
            sorted.members().forEach(members::add);
            members.finish();
            sorted.points().forEach(ofPoints::add);
            ofPoints.finish();
            int changed = members.changed() + ofPoints.changed();
            int corrected = members.corrected() + ofPoints.corrected();
            List<String> notes = new ArrayList<>(sorted.notes());
            addUp(community, sorted.points(), owners.held(), members, notes);
            Saved saved =
                    new Saved(changed - corrected, corrected, sorted.size() - changed, reconcile(community, members));
            if (changed > 0 || !members.owners().isEmpty()) {
                log.append(
                        Entries.Type.CHANGE,
                        null,
                        new Entries.Change(
                                caller.key(),
                                "save-readings",
                                Map.of("community", community, "saved", saved, "sha256", upload.sha256())));
            }
            if (dryRun) {
                status.setRollbackOnly();
            }
            return new Outcome<>(saved, notes);
        }));
    }

    /** Writes the sums of those who hold the uploaded points. */
    private void addUp(
            String community,
            List<ReadingUpload.Member> sent,
            List<HeldPoint> held,
            ReadingWriter members,
            List<String> notes) {
        Map<String, List<HeldPoint>> byPoint = held.stream().collect(Collectors.groupingBy(HeldPoint::point));
        Map<String, List<HeldPoint>> byMember = held.stream().collect(Collectors.groupingBy(HeldPoint::prosumer));
        Map<String, Span> spans = new TreeMap<>();
        for (ReadingUpload.Member point : sent) {
            long from = point.readings().get(0).start();
            long to =
                    point.readings().stream().mapToLong(MeterReading::end).max().orElseThrow();
            // A value that it replaced may have reached into another holder's time.
            byPoint.getOrDefault(point.id(), List.of()).stream()
                    .filter(one -> one.overlaps(from - MeterReading.MAX_SECONDS, to + MeterReading.MAX_SECONDS))
                    .forEach(one -> spans.merge(one.prosumer(), new Span(from, to), Span::and));
        }
        spans.forEach((id, span) -> {
            List<HeldPoint> own = byMember.getOrDefault(id, List.of());
            PointSums sums = new PointSums(store.ofPoints(), community, id, own, List.of(), span.from, span.to);
            members.add(sums.member());
            sums.note().ifPresent(notes::add);
        });
        members.finish();
    }

    /** A reading that was replaced can reach an hour past the new one, and an interval another hour. */
    private int reconcile(String community, ReadingWriter members) {
        return members.owners().isEmpty()
                ? 0
                : reconciler.readingsChanged(
                        community,
                        members.owners(),
                        members.from().minus(Duration.ofHours(2)),
                        members.to().plus(Duration.ofHours(1)));
    }

    /** Readings come after delivery, by when a member may have left. */
    private ReadingOwners owners(String community, Function<String, Owner> stated, boolean skipUnknown) {
        Set<String> members =
                registry.membersOf(community).stream().map(MemberSpec::id).collect(Collectors.toSet());
        return new ReadingOwners(
                community,
                community.indexOf(0) < 0 ? points.of(community) : List.of(),
                members::contains,
                id -> ledger.wasMember(community, id),
                stated,
                skipUnknown);
    }

    private static List<HeldPoint> heldBy(String prosumer, List<HeldPoint> all) {
        return all.stream().filter(one -> one.prosumer().equals(prosumer)).toList();
    }

    /** In seconds since the epoch. */
    private record Span(long from, long to) {
        Span and(Span other) {
            return new Span(Math.min(from, other.from), Math.max(to, other.to));
        }
    }
}
