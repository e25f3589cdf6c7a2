package org.commonwatt.wam.settlement;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.registry.Departure;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.settlement.internal.MeteringPoint.Direction;
import org.springframework.context.event.EventListener;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The table {@code metering_point}. */
@Component
class MeteringPointStore {
    private static final String SELECT = """
            select *, coalesce(extract(epoch from valid_from)::bigint, %d) as since,
                   coalesce(extract(epoch from valid_to)::bigint, %d) as until
            from metering_point where\s""".formatted(HeldPoint.BEGINNING, HeldPoint.NO_END);

    private final JdbcClient jdbc;
    private final Registry registry;
    private final Clock clock;

    /**
     * An id's last joining of a community.
     *
     * @param start of the first interval after it
     * @param takenOver whether the id was another household's before
     * @param member whether it has not left since
     */
    record Joining(long id, int household, long start, boolean takenOver, boolean member) {}

    MeteringPointStore(JdbcClient jdbc, Registry registry, Clock clock) {
        this.jdbc = jdbc;
        this.registry = registry;
        this.clock = clock;
    }

    List<HeldPoint> of(String community) {
        return jdbc.sql(SELECT + "community = ? order by prosumer collate \"C\", id")
                .param(community)
                .query(MeteringPointStore::read)
                .list();
    }

    /** In any community. */
    List<HeldPoint> holdersOf(String point) {
        return jdbc.sql(SELECT + "point = ?")
                .param(point)
                .query(MeteringPointStore::read)
                .list();
    }

    Optional<Joining> lastJoining(String community, String prosumer, Rules rules) {
        return jdbc.sql("""
                select id, household, joined_at,
                       exists (select from prosumer p where p.id = m.prosumer and p.community = m.community) as member
                from membership m where community = ? and prosumer = ? order by id desc limit 1""")
                .params(community, prosumer)
                .query((row, n) -> new Joining(
                        row.getLong("id"),
                        row.getInt("household"),
                        nextStart(row.getTimestamp("joined_at").toInstant(), rules),
                        row.getInt("household") > 1,
                        row.getBoolean("member")))
                .optional();
    }

    /** Adds one whose id is 0, and changes any other. */
    void save(HeldPoint held, int household) {
        String times = "to_timestamp(nullif(:from, %d)), to_timestamp(nullif(:to, %d))"
                .formatted(HeldPoint.BEGINNING, HeldPoint.NO_END);
        jdbc.sql(
                        held.id() == 0
                                ? "insert into metering_point (point, community, prosumer, household, joining, direction,"
                                        + " valid_from, valid_to) values (:point, :community, :prosumer, :household,"
                                        + " :joining, :direction, " + times + ")"
                                : "update metering_point set (direction, valid_from, valid_to) = (:direction, " + times
                                        + ") where id = :id")
                .param("id", held.id())
                .param("point", held.point())
                .param("community", held.community())
                .param("prosumer", held.prosumer())
                .param("household", household)
                .param("joining", held.joining())
                .param("direction", held.direction().name())
                .param("from", held.from())
                .param("to", held.to())
                .update();
    }

    /** With the community's last holder of a point goes all that is kept under its id. */
    void remove(HeldPoint held) {
        jdbc.sql("delete from metering_point where id = ?").param(held.id()).update();
        if (holdersOf(held.point()).stream().noneMatch(one -> one.community().equals(held.community()))) {
            for (String rows : List.of("point_run where point", "meter_file_options where prosumer")) {
                jdbc.sql("delete from " + rows + " = ? and community = ?")
                        .params(held.point(), held.community())
                        .update();
            }
        }
    }

    /** From the first to the last reading that a point has while it is held so. */
    Optional<Interval> readSpan(HeldPoint held) {
        return jdbc.sql("""
                select min(starts_at) as interval_start, max(ends_at) as interval_end from point_run
                where community = ? and point = ? and ends_at > to_timestamp(?) and starts_at < to_timestamp(?)
                having count(*) > 0""")
                .params(held.community(), held.point(), held.from(), held.to())
                .query((row, n) -> IntervalStore.interval(row))
                .optional();
    }

    /** The points stay the household's for its time, since its last readings are still to come. */
    @EventListener
    void end(Departure departure) {
        jdbc.sql("""
                update metering_point set valid_to = greatest(valid_from, least(valid_to, to_timestamp(:end)))
                where community = :community and prosumer = coalesce(:prosumer::text, prosumer)""")
                .param("end", nextStart(clock.instant(), registry.rules()))
                .param("community", departure.community())
                .param("prosumer", departure.prosumer())
                .update();
    }

    private static long nextStart(Instant time, Rules rules) {
        return rules.schedule()
                .intervalFrom(time, rules.profile().zone())
                .start()
                .getEpochSecond();
    }

    private static HeldPoint read(ResultSet row, int number) throws SQLException {
        return new HeldPoint(
                row.getLong("id"),
                row.getString("point"),
                row.getString("community"),
                row.getString("prosumer"),
                row.getLong("joining"),
                Direction.valueOf(row.getString("direction")),
                row.getLong("since"),
                row.getLong("until"));
    }
}
