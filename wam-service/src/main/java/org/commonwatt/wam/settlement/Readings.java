package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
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
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wire.Json;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Stores meter readings, and brings the ledger into line with them in the same transaction. */
@Service
public class Readings {
    private static final int MOST_FAULTS = 100;

    private final JdbcClient jdbc;
    private final Registry registry;
    private final Ledger ledger;
    private final AuditLog log;
    private final Clock clock;

    /**
     * What saving some readings did.
     *
     * @param added readings for a time that had none
     * @param corrected readings that replaced others
     * @param unchanged readings that were stored already
     * @param ledgerEntries entries booked as a result
     */
    public record Saved(int added, int corrected, int unchanged, int ledgerEntries) {}

    /** One direction of the reading with this index. */
    private record Count(int index, Reading reading, boolean export, BigDecimal kwh) {}

    Readings(JdbcClient jdbc, Registry registry, Ledger ledger, AuditLog log, Clock clock) {
        this.jdbc = jdbc;
        this.registry = registry;
        this.ledger = ledger;
        this.log = log;
        this.clock = clock;
    }

    /** Saves all or none. A reading replaces every stored one that it overlaps in the same direction. */
    @Transactional
    public Saved save(Caller caller, String community, List<Reading> readings, IntFunction<String> placeOfReading) {
        caller.require(community);
        List<Count> counts = checked(community, readings, placeOfReading);
        ledger.lock();
        OffsetDateTime now = clock.instant().atOffset(ZoneOffset.UTC);
        Map<Integer, Boolean> replaces = new HashMap<>();
        List<Count> news = new ArrayList<>();
        List<Long> superseded = new ArrayList<>();
        jdbc.sql("""
                select n.k, stored.ids from unnest(?::text[], ?::boolean[], ?::timestamptz[], ?::timestamptz[], ?::numeric[])
                    with ordinality n (prosumer, is_export, starts_at, ends_at, kwh, k),
                lateral (select array_agg(id) as ids, bool_and((r.starts_at, r.ends_at, r.kwh) = (n.starts_at, n.ends_at, n.kwh)) as same
                         from meter_reading r where r.community = ? and r.prosumer = n.prosumer and r.is_export = n.is_export
                         and r.superseded_at is null and r.starts_at > n.starts_at - interval '1 hour'
                         and r.starts_at < n.ends_at and r.ends_at > n.starts_at) stored
                where stored.same is not true""").params(columns(counts)).param(community).query((org.springframework.jdbc.core.RowCallbackHandler)
                row -> {
                    Count count = counts.get(row.getInt(1) - 1);
                    news.add(count);
                    replaces.merge(count.index(), row.getArray(2) != null, Boolean::logicalOr);
                    if (row.getArray(2) != null) {
                        superseded.addAll(List.of((Long[]) row.getArray(2).getArray()));
                    }
                });
        if (news.isEmpty()) {
            return new Saved(0, 0, readings.size(), 0);
        }
        jdbc.sql("update meter_reading set superseded_at = ? where id = any(?::bigint[])")
                .params(now, Sql.texts(superseded, id -> id))
                .update();
        jdbc.sql("""
                insert into meter_reading (prosumer, is_export, starts_at, ends_at, kwh, community, received_at)
                select n.*, ?, ? from unnest(?::text[], ?::boolean[], ?::timestamptz[], ?::timestamptz[], ?::numeric[]) n""").params(community, now).params(columns(news)).update();
        int corrected = Collections.frequency(replaces.values(), true);
        Saved saved = new Saved(
                replaces.size() - corrected, corrected, readings.size() - replaces.size(), reconcile(community, news));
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
    private int reconcile(String community, List<Count> news) {
        Instant from = news.stream()
                .map(count -> count.reading().start())
                .min(Comparator.naturalOrder())
                .orElseThrow();
        Instant to = news.stream()
                .map(count -> count.reading().end())
                .max(Comparator.naturalOrder())
                .orElseThrow();
        return ledger.reconcile(
                "community = ? and prosumer = any(?) and interval_start between ? and ?",
                community,
                news.stream()
                        .map(count -> count.reading().prosumer())
                        .distinct()
                        .toArray(String[]::new),
                from.atOffset(ZoneOffset.UTC).minusHours(2),
                to.atOffset(ZoneOffset.UTC).plusHours(1));
    }

    private static List<String[]> columns(List<Count> counts) {
        return List.of(
                Sql.texts(counts, count -> count.reading().prosumer()),
                Sql.texts(counts, Count::export),
                Sql.texts(counts, count -> count.reading().start()),
                Sql.texts(counts, count -> count.reading().end()),
                Sql.texts(counts, Count::kwh));
    }

    private List<Count> checked(String community, List<Reading> readings, IntFunction<String> place) {
        List<Fault> faults = new ArrayList<>();
        List<Count> counts = new ArrayList<>();
        Set<String> seen = registry.membersOf(community).stream()
                .map(MemberSpec::id)
                .collect(Collectors.toCollection(HashSet::new));
        for (int k = 0; k < readings.size() && faults.size() < MOST_FAULTS; k++) {
            int index = k;
            Reading reading = readings.get(k);
            if (seen.add(reading.prosumer()) && !wasMember(community, reading.prosumer())) {
                faults.add(new Fault(
                        place.apply(k),
                        "'" + reading.prosumer() + "' is not a member of community '" + community + "'"));
            }
            reading.flaw().ifPresentOrElse(flaw -> faults.add(new Fault(place.apply(index), flaw)), () -> {
                Optional.ofNullable(reading.importKwh())
                        .ifPresent(kwh -> counts.add(
                                new Count(index, reading, false, kwh.setScale(Exact.PLACES, RoundingMode.HALF_EVEN))));
                Optional.ofNullable(reading.exportKwh())
                        .ifPresent(kwh -> counts.add(
                                new Count(index, reading, true, kwh.setScale(Exact.PLACES, RoundingMode.HALF_EVEN))));
            });
        }
        counts.sort(Comparator.comparing((Count count) -> count.reading().prosumer())
                .thenComparing(Count::export)
                .thenComparing(count -> count.reading().start()));
        for (int k = 1; k < counts.size() && faults.size() < MOST_FAULTS; k++) {
            Count before = counts.get(k - 1);
            Count count = counts.get(k);
            if (before.reading().prosumer().equals(count.reading().prosumer())
                    && before.export() == count.export()
                    && before.reading().end().isAfter(count.reading().start())) {
                faults.add(new Fault(
                        place.apply(count.index()),
                        "overlaps " + place.apply(before.index()) + ", at "
                                + count.reading().start()));
            }
        }
        BadInputException.throwIfAny(faults.stream().distinct().toList());
        return counts;
    }

    /** Readings come after delivery, by when a member may have left. */
    private boolean wasMember(String community, String prosumer) {
        return prosumer.indexOf(0) < 0
                && jdbc.sql("select exists (select from posting where community = ? and prosumer = ?)")
                        .params(community, prosumer)
                        .query(Boolean.class)
                        .single();
    }
}
