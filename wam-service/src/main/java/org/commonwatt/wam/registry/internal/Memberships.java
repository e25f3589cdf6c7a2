package org.commonwatt.wam.registry.internal;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.wam.access.Caller;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Which household held an id when. History belongs to the household, and an id can pass to another. */
@Component
public class Memberships {
    private final JdbcClient jdbc;
    private final Clock clock;

    /**
     * An id's joining of a community.
     *
     * @param household counts those who have held the id, from 1
     * @param lastClearing the last that had begun by then
     */
    public record Joining(String prosumer, String community, int household, Instant at, long lastClearing) {}

    Memberships(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /**
     * Notes that these ids join, inside the change that adds them. Gives those that were another household's.
     *
     * @param returning whether each is the household that last held its id
     */
    public List<String> join(String community, List<String> prosumers, boolean returning) {
        return jdbc.sql("""
                with joined as (
                    insert into membership (prosumer, community, household, takes_over, joined_at, last_clearing)
                    select n.id, :community, case when :returning then coalesce(held, 1) else coalesce(held, 0) + 1 end,
                           held is not null and not :returning, :now, (select coalesce(max(clearing_id), 0) from attempt)
                    from unnest(:ids::text[]) n (id),
                         lateral (select max(household) as held from membership where prosumer = n.id) earlier
                    returning prosumer, takes_over)
                select prosumer from joined where takes_over""")
                .param("community", community)
                .param("ids", prosumers.toArray(String[]::new))
                .param("returning", returning)
                .param("now", clock.instant().atOffset(ZoneOffset.UTC))
                .query((row, n) -> row.getString(1))
                .list();
    }

    /** An id's joinings, oldest first. */
    public List<Joining> of(String prosumer) {
        // PostgreSQL refuses text with a NUL character, and no id has one.
        return prosumer.indexOf(0) >= 0
                ? List.of()
                : jdbc.sql("select * from membership where prosumer = ? order by id")
                        .param(prosumer)
                        .query(Memberships::read)
                        .list();
    }

    /** The joinings of one community by ids that have had more than one household, oldest first. */
    public List<Joining> ofReusedIds(String community) {
        return community.indexOf(0) >= 0
                ? List.of()
                : jdbc.sql("""
                select * from membership where community = ?
                and prosumer in (select prosumer from membership where takes_over) order by id""").param(community).query(Memberships::read).list();
    }

    /** For each id that has had more than one household, the joining by which the last one took it over. */
    public Map<String, Joining> takeovers() {
        return jdbc
                .sql("select * from membership where takes_over order by id")
                .query(Memberships::read)
                .list()
                .stream()
                .collect(Collectors.toMap(Joining::prosumer, one -> one, (earlier, later) -> later));
    }

    /** A household's key, with the communities that the household has moved from after its own. For reading only. */
    public Caller withPast(Caller caller) {
        List<String> own = caller.prosumers();
        if (own == null || own.size() != 1) {
            return caller;
        }
        List<Joining> all = of(own.get(0));
        Stream<String> past = all.stream()
                .filter(one -> one.household() == all.get(all.size() - 1).household())
                .map(Joining::community);
        return new Caller(
                caller.key(),
                caller.role(),
                Stream.concat(caller.communities().stream(), past).distinct().toList(),
                own);
    }

    /** The caller as far as one clearing goes: without the ids that were another household's then. */
    public Caller during(Caller caller, long clearing) {
        List<String> own = caller.prosumers();
        return own == null
                ? caller
                : new Caller(
                        caller.key(),
                        caller.role(),
                        withPast(caller).communities(),
                        heldIn(clearing, own, takeovers()));
    }

    /** Those among some ids that had their present household in a clearing. */
    public static List<String> heldIn(long clearing, List<String> prosumers, Map<String, Joining> takeovers) {
        return prosumers.stream()
                .filter(id -> !takeovers.containsKey(id) || takeovers.get(id).lastClearing() < clearing)
                .toList();
    }

    private static Joining read(ResultSet row, int number) throws SQLException {
        return new Joining(
                row.getString("prosumer"),
                row.getString("community"),
                row.getInt("household"),
                row.getTimestamp("joined_at").toInstant(),
                row.getLong("last_clearing"));
    }
}
