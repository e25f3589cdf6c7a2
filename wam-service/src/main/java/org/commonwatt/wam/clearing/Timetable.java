package org.commonwatt.wam.clearing;

import java.time.Clock;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.registry.Schedule;
import org.commonwatt.wam.restore.internal.Restores;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Opens each interval's clearing: by the schedule, or on demand. The database admits one for any stretch of time. */
@Service
public class Timetable {
    /** After a long outage, missed intervals are opened this many at a time. */
    private static final int MAX_OPENED_AT_ONCE = 200;

    private final TimetableStore store;
    private final AuditLog log;
    private final Registry registry;
    private final Restores restores;
    private final Clock clock;
    private final Instant startedAt;

    /** The schedule's next clearing. */
    public record Due(Interval interval, Instant at) {}

    Timetable(TimetableStore store, AuditLog log, Registry registry, Restores restores, Clock clock) {
        this.store = store;
        this.log = log;
        this.registry = registry;
        this.restores = restores;
        this.clock = clock;
        startedAt = clock.instant();
    }

    /** Empty while the market is paused. */
    public Optional<Due> next() {
        Rules rules = registry.rules();
        Instant since = rules.runningSince();
        if (since == null) {
            return Optional.empty();
        }
        Schedule schedule = rules.schedule();
        Optional<TimetableStore.Scheduled> last =
                store.lastScheduled().filter(one -> !one.openedAt().isBefore(since));
        Instant from = last.map(TimetableStore.Scheduled::intervalEnd).orElse(since.plus(schedule.gateClosure()));
        if (schedule.rehearsalSeconds() != null) {
            // Nothing is due by the clock here, so after a restart the nodes get one rehearsal period to come back.
            Instant at = Collections.max(List.of(
                            startedAt,
                            last.map(TimetableStore.Scheduled::openedAt).orElse(since)))
                    .plusSeconds(schedule.rehearsalSeconds());
            return Optional.of(new Due(firstOpen(rules, from.isAfter(clock.instant()) ? from : clock.instant()), at));
        }
        Interval interval = firstOpen(rules, from);
        return Optional.of(new Due(interval, interval.start().minus(schedule.gateClosure())));
    }

    boolean isDue() {
        return next().filter(due -> !due.at().isAfter(clock.instant())).isPresent();
    }

    /** Opens every interval whose gate has closed. One whose deadline has passed too is then recorded as missed. */
    @Transactional
    void openDue() {
        log.lock();
        restores.check();
        for (int opened = 0; opened < MAX_OPENED_AT_ONCE && isDue(); opened++) {
            Schedule schedule = registry.rules().schedule();
            Due due = next().orElseThrow();
            Instant deadline =
                    (schedule.rehearsalSeconds() == null ? due.at() : clock.instant()).plus(schedule.window());
            if (opened == 0 && deadline.isBefore(startedAt)) {
                restores.missedWhileDown();
            }
            open(due.interval(), deadline, null, null);
        }
    }

    /**
     * Opens the interval that starts at {@code start}, or else the next that has no clearing. A repeat of an earlier
     * request's idempotency key gives that request's clearing.
     */
    @Transactional
    public Clearing openOnDemand(Caller by, @Nullable Instant start, @Nullable String idempotencyKey) {
        log.lock();
        restores.check();
        Optional<Clearing> earlier = store.withIdempotencyKey(idempotencyKey);
        if (earlier.isPresent()) {
            if (start != null && !start.equals(earlier.get().interval().start())) {
                throw new RefusedException(
                        409,
                        "key-reused",
                        "This idempotency key opened clearing " + earlier.get().id() + ", for another interval.");
            }
            return earlier.get();
        }
        Rules rules = registry.rules();
        Interval interval = start == null ? firstOpen(rules, clock.instant()) : requested(rules, start);
        return open(interval, clock.instant().plus(rules.schedule().window()), by, idempotencyKey);
    }

    private Interval requested(Rules rules, Instant start) {
        if (start.getEpochSecond() < 0 || start.isAfter(Instant.parse("9000-01-01T00:00:00Z"))) {
            throw new BadInputException("intervalStart", "must be between the years 1970 and 9000");
        }
        Interval interval = rules.schedule().intervalAt(start, rules.profile().zone());
        if (!interval.start().equals(start)) {
            throw new BadInputException(
                    "intervalStart",
                    "is not the start of an interval; the one that holds it starts at " + interval.start());
        }
        List<Clearing> taken = store.endingAfter(start, 2).stream()
                .filter(other -> other.interval().start().isBefore(interval.end()))
                .toList();
        if (!taken.isEmpty()) {
            throw new RefusedException(
                    409,
                    "interval-taken",
                    "This interval has a clearing already: " + taken.get(0).id() + ".");
        }
        return interval;
    }

    /** The first interval, from an instant on, that overlaps no clearing. */
    private Interval firstOpen(Rules rules, Instant from) {
        Interval interval = rules.schedule().intervalFrom(from, rules.profile().zone());
        for (List<Clearing> ahead = store.endingAfter(interval.start(), 1000);
                !ahead.isEmpty();
                ahead = store.endingAfter(interval.start(), 1000)) {
            for (Clearing taken : ahead) {
                if (!taken.interval().start().isBefore(interval.end())) {
                    return interval;
                }
                if (taken.interval().end().isAfter(interval.start())) {
                    interval = rules.schedule()
                            .intervalFrom(
                                    taken.interval().end(), rules.profile().zone());
                }
            }
        }
        return interval;
    }

    private Clearing open(Interval interval, Instant deadline, @Nullable Caller by, @Nullable String idempotencyKey) {
        boolean rehearsal = by == null && registry.rules().schedule().rehearsalSeconds() != null;
        Clearing clearing = store.insert(interval, by != null, rehearsal, idempotencyKey, clock.instant(), deadline);
        log.append(
                Entries.Type.OPENED,
                clearing.id(),
                new Entries.Opened(interval, clearing.deadline(), by == null ? null : by.key(), rehearsal));
        return clearing;
    }

    /** The oldest clearing without an outcome. */
    Optional<Clearing> firstUnfinished() {
        return store.firstUnfinished();
    }
}
