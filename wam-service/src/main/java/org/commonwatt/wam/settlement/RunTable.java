package org.commonwatt.wam.settlement;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.mapping;

import java.time.Clock;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.commonwatt.wam.settlement.ReadingChanges.NewRun;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Writes readings to a table of runs. A replaced value is kept, and marked as superseded. */
final class RunTable {
    private static final int RUNS_FOR_EACH_WRITE = 5000;

    private final JdbcClient jdbc;
    private final Clock clock;
    private final String table;
    private final String owner;
    private final String select;

    /** {@code owner} is the column that says whose a run is. */
    RunTable(JdbcClient jdbc, Clock clock, String table, String owner) {
        this.jdbc = jdbc;
        this.clock = clock;
        this.table = table;
        this.owner = owner;
        select = "select " + MeterRun.columns(owner) + " from " + table + " where community = ? and " + owner;
    }

    /** The runs that start on some days, by their owners. */
    Map<String, List<MeterRun>> between(String community, List<String> owners, int firstDay, int lastDay) {
        return jdbc
                .sql(select + " = any(?::text[]) and day between ? and ?")
                .params(community, owners.toArray(String[]::new), firstDay, lastDay)
                .query((row, n) -> new MeterRun(row))
                .list()
                .stream()
                .collect(groupingBy(run -> run.prosumer));
    }

    /** Compares some members' uploaded readings with the stored ones. */
    List<ReadingChanges> changes(String community, List<ReadingUpload.Member> members) {
        List<String> prosumers = new ArrayList<>();
        IntStream.Builder days = IntStream.builder();
        for (ReadingUpload.Member member : members) {
            for (int day : member.days()) {
                prosumers.add(member.id());
                days.add(day);
            }
        }
        // The offset keeps this a look-up for each day, also while a table that is filling has no statistics.
        Map<String, List<MeterRun>> stored = jdbc
                .sql("select r.* from unnest(?::text[], ?::int[]) n (who, wanted_day), lateral (" + select
                        + " = n.who and day = n.wanted_day offset 0) r")
                .params(prosumers.toArray(String[]::new), days.build().toArray(), community)
                .query((row, n) -> new MeterRun(row))
                .list()
                .stream()
                .collect(groupingBy(run -> run.prosumer));
        return members.stream()
                .map(member -> new ReadingChanges(member, stored.getOrDefault(member.id(), List.of())))
                .toList();
    }

    void apply(String community, List<ReadingChanges> changes) {
        OffsetDateTime now = clock.instant().atOffset(ZoneOffset.UTC);
        Map<Long, String> positions = changes.stream()
                .flatMap(change -> change.superseded().stream())
                .collect(groupingBy(
                        MeterRun.Value::run, mapping(value -> "" + value.position(), joining(",", "{", "}"))));
        if (!positions.isEmpty()) {
            jdbc.sql("""
                    update %s set superseded_at = array(
                        select case when k = any(n.positions::int[]) then ?::timestamptz else superseded_at[k] end
                        from generate_subscripts(micro_kwh, 1) k order by k)
                    from unnest(?::bigint[], ?::text[]) n (run, positions) where id = n.run""".formatted(table))
                    .params(
                            now,
                            positions.keySet().stream().mapToLong(id -> id).toArray(),
                            positions.values().toArray(String[]::new))
                    .update();
        }
        List<NewRun> runs =
                changes.stream().flatMap(change -> change.runs().stream()).toList();
        for (int k = 0; k < runs.size(); k += RUNS_FOR_EACH_WRITE) {
            insert(community, runs.subList(k, Math.min(runs.size(), k + RUNS_FOR_EACH_WRITE)), now);
        }
    }

    private void insert(String community, List<NewRun> runs, OffsetDateTime now) {
        jdbc.sql("""
                insert into %s (community, received_at, %s, channel, day, starts_at, ends_at, micro_kwh, estimated)
                select ?, ?, prosumer, channel, starts / 86400, to_timestamp(starts), to_timestamp(ends), micro_kwh::bigint[], estimated
                from unnest(?::text[], ?::text[], ?::bigint[], ?::bigint[], ?::text[], ?::boolean[])
                    n (prosumer, channel, starts, ends, micro_kwh, estimated)""".formatted(table, owner))
                .params(
                        community,
                        now,
                        runs.stream().map(run -> run.first().prosumer()).toArray(String[]::new),
                        runs.stream().map(run -> run.channel().name()).toArray(String[]::new),
                        runs.stream().mapToLong(run -> run.first().start()).toArray(),
                        runs.stream().mapToLong(NewRun::end).toArray(),
                        runs.stream().map(RunTable::values).toArray(String[]::new),
                        runs.stream().map(run -> run.first().estimated()).toArray(Boolean[]::new))
                .update();
    }

    private static String values(NewRun run) {
        StringBuilder text = new StringBuilder();
        run.readings()
                .forEach(reading -> text.append(text.isEmpty() ? '{' : ',').append(reading.microKwh(run.channel())));
        return text.append('}').toString();
    }
}
