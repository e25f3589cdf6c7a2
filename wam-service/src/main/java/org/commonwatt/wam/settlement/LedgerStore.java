package org.commonwatt.wam.settlement;

import java.time.Clock;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.commonwatt.audit.Sha256;
import org.commonwatt.billing.internal.Posting;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Writes the ledger, in the caller's transaction. The database refuses an entry that does not sum to zero. */
@Component
class LedgerStore {
    private static final long LOCK = 0x436f6d6d_00000003L;
    private static final String INSERT_PARTS = insertParts();

    private final JdbcClient jdbc;
    private final Clock clock;

    /** An entry to be made. */
    record Booking(BilledInterval interval, LedgerEntry.Kind kind, Books change) {}

    private record Roster(String community, List<String> prosumers) {}

    LedgerStore(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /**
     * Keeps out every other writer of the ledger or of readings until this transaction ends. Clearing goes on. Whoever
     * needs the audit log's lock as well takes this one first.
     */
    void lock() {
        jdbc.sql("select pg_advisory_xact_lock(?)").param(LOCK).query().listOfRows();
    }

    /** Books those that change anything, and returns how many they are. */
    int book(List<Booking> wanted) {
        List<Booking> bookings =
                wanted.stream().filter(one -> !one.change().isEmpty()).toList();
        if (bookings.isEmpty()) {
            return 0;
        }
        List<Long> ids = jdbc.sql("""
                with added as (insert into booking (interval_id, kind, booked_at)
                               select id, kind, ? from unnest(?::bigint[], ?::text[]) with ordinality b (id, kind, n)
                               order by n returning id)
                select id from added order by id""")
                .params(
                        clock.instant().atOffset(ZoneOffset.UTC),
                        SqlArrays.texts(bookings, one -> one.interval().id()),
                        SqlArrays.texts(bookings, Booking::kind))
                .query((row, n) -> row.getLong(1))
                .list();
        Map<Roster, Long> rosters = new HashMap<>();
        List<List<@Nullable Object>> rows = new ArrayList<>();
        for (int k = 0; k < bookings.size(); k++) {
            addParts(ids.get(k), bookings.get(k), rosters, rows);
        }
        jdbc.sql(INSERT_PARTS)
                .params(IntStream.range(0, rows.get(0).size())
                        .mapToObj(column -> SqlArrays.texts(rows, row -> row.get(column)))
                        .toList())
                .update();
        return bookings.size();
    }

    /** Whether this prosumer has left this community, or was a member of it in any billed interval. */
    boolean wasMember(String community, String prosumer) {
        // PostgreSQL refuses text with a NUL character, and no id has one.
        return prosumer.indexOf(0) < 0
                && jdbc.sql("""
                        select exists (select from former_member where community = :community and prosumer = :prosumer)
                            or exists (select from roster where community = :community and :prosumer = any(prosumers))
                            or exists (select from posting where community = :community and prosumer = :prosumer)""")
                        .param("community", community)
                        .param("prosumer", prosumer)
                        .query(Boolean.class)
                        .single();
    }

    private void addParts(long id, Booking booking, Map<Roster, Long> rosters, List<List<@Nullable Object>> rows) {
        Books change = booking.change();
        Map<Optional<String>, List<Posting>> parts = new LinkedHashMap<>();
        change.members().keySet().forEach(community -> parts.put(Optional.of(community), new ArrayList<>()));
        change.others()
                .forEach(posting -> parts.computeIfAbsent(
                                Optional.ofNullable(posting.community()), key -> new ArrayList<>())
                        .add(posting));
        parts.forEach((community, others) -> {
            Map<String, MemberFigures> members =
                    community.map(change::membersOf).orElse(Map.of());
            List<@Nullable Object> row =
                    new ArrayList<>(List.of(id, booking.interval().id()));
            row.add(
                    members.isEmpty()
                            ? null
                            : rosters.computeIfAbsent(
                                    new Roster(community.orElseThrow(), List.copyOf(members.keySet())), this::idOf));
            row.add(community.orElse(null));
            row.addAll(BookingPart.write(members.values(), others));
            rows.add(row);
        });
    }

    private long idOf(Roster roster) {
        String hash = Sha256.hex(Json.write(List.of(roster.community(), roster.prosumers())));
        return jdbc.sql("select id from roster where hash = ?")
                .param(hash)
                .query(Long.class)
                .optional()
                .orElseGet(() -> jdbc.sql(
                                "insert into roster (hash, community, prosumers) values (?, ?, ?) returning id")
                        .params(hash, roster.community(), roster.prosumers().toArray(String[]::new))
                        .query(Long.class)
                        .single());
    }

    /** Arrays cannot nest raggedly, so each cell travels as text. */
    private static String insertParts() {
        Map<String, String> types = new LinkedHashMap<>();
        List.of("booking_id", "interval_id", "roster_id").forEach(name -> types.put(name, "bigint"));
        types.put("community", "text");
        BookingPart.COLUMNS.forEach((name, type) -> types.put(name, type + "[]"));
        String names = String.join(", ", types.keySet());
        return "insert into booking_part (" + names + ") select "
                + types.entrySet().stream()
                        .map(column -> column.getKey() + "::" + column.getValue())
                        .collect(Collectors.joining(", "))
                + " from unnest(" + String.join(", ", Collections.nCopies(types.size(), "?::text[]")) + ") part ("
                + names + ")";
    }
}
