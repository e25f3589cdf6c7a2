package org.commonwatt.wam.settlement;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.settlement.MeteringPointStore.Joining;
import org.commonwatt.wam.settlement.internal.MeteringPoint;
import org.commonwatt.wam.settlement.internal.MeteringPoint.Direction;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Changes whose metering points are whose, and adds the members' readings up anew in the same transaction. */
@Service
class MeteringPoints {
    private final MeteringPointStore store;
    private final Readings readings;
    private final Registry registry;
    private final LedgerStore ledger;
    private final AuditLog log;
    private final TransactionTemplate transaction;

    MeteringPoints(
            MeteringPointStore store,
            Readings readings,
            Registry registry,
            LedgerStore ledger,
            AuditLog log,
            TransactionTemplate transaction) {
        this.store = store;
        this.readings = readings;
        this.registry = registry;
        this.ledger = ledger;
        this.log = log;
        this.transaction = transaction;
    }

    /** Adds or changes all or none, in order. Gives them as they then stand. */
    List<HeldPoint> save(Caller caller, String community, List<MeteringPoint> points) {
        BadInputException.throwIfAny(faults(points));
        Set<List<String>> sent =
                points.stream().map(one -> List.of(one.prosumer(), one.point())).collect(Collectors.toSet());
        return change(caller, community, "save-metering-points", before -> {
                    Rules rules = registry.rules();
                    Set<String> members = registry.membersOf(community).stream()
                            .map(MemberSpec::id)
                            .collect(Collectors.toSet());
                    List<Fault> faults = new ArrayList<>();
                    for (int k = 0; k < points.size(); k++) {
                        MeteringPoint one = points.get(k);
                        String place = "points[" + k + "]";
                        if (!one.point().equals(one.prosumer()) && members.contains(one.point())) {
                            faults.add(new Fault(place + ".point", "'" + one.point() + "' is a member's id"));
                            continue;
                        }
                        try {
                            save(community, one, place, before, rules);
                        } catch (BadInputException e) {
                            faults.addAll(e.faults());
                        }
                    }
                    BadInputException.throwIfAny(faults);
                })
                .stream()
                .filter(held -> sent.contains(List.of(held.prosumer(), held.point())))
                .toList();
    }

    /** Takes back a point that was entered by mistake. */
    void remove(Caller caller, String community, long id, boolean withReadings) {
        change(caller, community, "remove-metering-point", before -> {
            HeldPoint held = before.stream()
                    .filter(one -> one.id() == id)
                    .findFirst()
                    .orElseThrow(() -> RefusedException.notFound("metering point " + id));
            if (!withReadings && store.readSpan(held).isPresent()) {
                throw new BadInputException(
                        "withReadings",
                        "this point has readings, which would be taken off the bills of '" + held.prosumer()
                                + "'. If the meter has gone, give the point an end; if it never was this member's,"
                                + " remove it with its readings");
            }
            readings.addUpAgain(
                    community,
                    before,
                    before.stream().filter(one -> !one.equals(held)).toList());
            store.remove(held);
        });
    }

    /** The log names the members, and never their points. */
    private List<HeldPoint> change(Caller caller, String community, String action, Consumer<List<HeldPoint>> change) {
        return requireNonNull(transaction.execute(status -> {
            ledger.lock();
            log.lock();
            List<HeldPoint> before = store.of(community);
            change.accept(before);
            List<HeldPoint> after = store.of(community);
            List<String> members = PointSums.membersWithChanges(before, after);
            if (!members.isEmpty()) {
                if (after.size() >= before.size()) {
                    readings.addUpAgain(community, before, after);
                }
                log.append(
                        Entries.Type.CHANGE,
                        null,
                        new Entries.Change(caller.key(), action, Map.of("community", community, "members", members)));
            }
            return after;
        }));
    }

    private void save(String community, MeteringPoint sent, String place, List<HeldPoint> before, Rules rules) {
        String who = "'" + sent.prosumer() + "'";
        Optional<Joining> last = store.lastJoining(community, sent.prosumer(), rules);
        List<HeldPoint> holders = store.holdersOf(sent.point());
        HeldPoint stored = holders.stream()
                .filter(one -> last.isPresent() && one.joining() == last.get().id())
                .findFirst()
                .orElse(null);
        Joining joining = last.filter(one -> one.member() || stored != null)
                .orElseThrow(() -> new BadInputException(
                        place + ".prosumer", who + " is not a member of community '" + community + "'"));
        long from = sent.from() != null
                ? sent.from().getEpochSecond()
                : stored != null ? stored.from() : defaultStart(joining, holders, before, place);
        long to = sent.to() != null ? sent.to().getEpochSecond() : stored != null ? stored.to() : HeldPoint.NO_END;
        if (to <= from) {
            throw new BadInputException(place + ".to", "must be after its start, " + Instant.ofEpochSecond(from));
        }
        if (joining.takenOver() && from < joining.start()) {
            throw new BadInputException(
                    place + ".from",
                    who + " may have been another household before " + Instant.ofEpochSecond(joining.start()));
        }
        if (!joining.member() && stored != null && to > stored.to()) {
            throw new BadInputException(place + ".to", who + " has left, so its point cannot end later than it does");
        }
        for (HeldPoint other : holders) {
            if (!other.equals(stored) && other.from() < other.to() && other.overlaps(from, to)) {
                throw new BadInputException(
                        place + ".point",
                        "'" + sent.point() + "' is the point of "
                                + (other.community().equals(community)
                                        ? "'" + other.prosumer() + "'"
                                        : "a member of another community")
                                + " for some of that time; end it there first");
            }
        }
        Direction direction =
                requireNonNullElse(sent.direction(), stored == null ? Direction.BOTH : stored.direction());
        store.save(
                new HeldPoint(
                        stored == null ? 0 : stored.id(),
                        sent.point(),
                        community,
                        sent.prosumer(),
                        joining.id(),
                        direction,
                        from,
                        to),
                joining.household());
    }

    private long defaultStart(Joining joining, List<HeldPoint> holders, List<HeldPoint> before, String place) {
        if (before.stream()
                .anyMatch(own ->
                        own.joining() == joining.id() && store.readSpan(own).isPresent())) {
            throw new BadInputException(
                    place + ".from",
                    "is needed, since this member's other points have readings: from then on, they are incomplete"
                            + " without this one's");
        }
        return holders.stream()
                .mapToLong(HeldPoint::to)
                .filter(end -> end != HeldPoint.NO_END)
                .reduce(holders.isEmpty() && !joining.takenOver() ? HeldPoint.BEGINNING : joining.start(), Math::max);
    }

    private static List<Fault> faults(List<MeteringPoint> points) {
        List<Fault> faults = new ArrayList<>();
        Set<List<String>> seen = new HashSet<>();
        for (int k = 0; k < points.size(); k++) {
            MeteringPoint one = points.get(k);
            String place = "points[" + k + "]";
            Ids.check(one.prosumer(), place + ".prosumer", faults);
            Ids.check(one.point(), place + ".point", faults);
            if (!seen.add(List.of(one.prosumer(), one.point()))) {
                faults.add(new Fault(place + ".point", "'" + one.point() + "' is listed twice for this member"));
            }
            checkTime(one.from(), place + ".from", faults);
            checkTime(one.to(), place + ".to", faults);
        }
        return faults;
    }

    private static void checkTime(@Nullable Instant time, String place, List<Fault> faults) {
        if (time != null
                && (time.getNano() != 0 || time.getEpochSecond() < 0 || time.getEpochSecond() > HeldPoint.NO_END)) {
            faults.add(new Fault(place, "must be a whole second in the years 1970 to 9998, not " + time));
        }
    }
}
