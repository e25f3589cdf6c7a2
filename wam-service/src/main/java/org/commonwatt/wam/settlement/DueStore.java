package org.commonwatt.wam.settlement;

import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.history.Period;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * The queue of days whose intervals need another look. It goes by the database's clock, which all replicas share.
 * Whoever writes more than one row holds the ledger's lock.
 */
@Component
class DueStore {
    private static final long SECONDS_PER_DAY = 86_400;

    /** A stream of uploads puts a day off by no more than this. */
    private static final String MAX_DELAY = "interval '2 minutes'";
    /** A claim that is not renewed for this long is that of a replica that has died. */
    private static final String LEASE = "interval '20 seconds'";

    private final JdbcClient jdbc;

    /**
     * The right to book one day.
     *
     * @param starts the intervals to look at start within this
     * @param forced those that start within one of these do not wait for missing readings
     */
    record Claim(long day, String token, long marks, Interval starts, List<Interval> forced) {}

    DueStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    static long dayOf(Instant time) {
        return Math.floorDiv(time.getEpochSecond(), SECONDS_PER_DAY);
    }

    static Instant startOf(long day) {
        return Instant.ofEpochSecond(day * SECONDS_PER_DAY);
    }

    /** Makes the intervals due that start within {@code starts} on these days. A forced day is due at once. */
    void mark(Collection<Long> days, Interval starts, boolean forced, Duration quiet) {
        jdbc.sql("""
                insert into due_day as d (day, starts_from, starts_to, forced, due_at, latest_at)
                select day, lower(span), upper(span), case when :forced then array[span] else '{}' end,
                       clock_timestamp() + make_interval(secs => :quiet), clock_timestamp() + MAX_DELAY
                from unnest(:days::bigint[]) as marked (day),
                     lateral (select tstzrange(to_timestamp(day * 86400), to_timestamp((day + 1) * 86400))
                                     * tstzrange(:from::timestamptz, :to::timestamptz) as span) own
                where not isempty(span)
                on conflict (day) do update
                set starts_from = least(d.starts_from, excluded.starts_from),
                    starts_to = greatest(d.starts_to, excluded.starts_to),
                    forced = d.forced || excluded.forced, marks = d.marks + 1,
                    due_at = case when cardinality(d.forced || excluded.forced) > 0 then clock_timestamp()
                                  else least(excluded.due_at, d.latest_at) end""".replace("MAX_DELAY", MAX_DELAY))
                .param("days", SqlArrays.texts(days, day -> day))
                .param("from", starts.start().atOffset(ZoneOffset.UTC))
                .param("to", starts.end().atOffset(ZoneOffset.UTC))
                .param("forced", forced)
                .param("quiet", forced ? 0 : quiet.toMillis() / 1000.0)
                .update();
    }

    /** Stops whoever is at work on the days of a span from booking, and anyone from claiming them before the commit. */
    void revoke(Interval starts) {
        jdbc.sql("update due_day set claim = null where day between ? and ?")
                .params(dayOf(starts.start()), dayOf(starts.end()))
                .update();
    }

    /** Takes the day that has been due the longest, if any is. */
    Optional<Claim> claim() {
        String token = UUID.randomUUID().toString();
        return jdbc.sql("""
                update due_day set claim = ?, claimed_at = clock_timestamp()
                where day = (select day from due_day where due_at <= now() and (claim is null or claimed_at < now() - LEASE)
                             order by due_at, day limit 1 for update skip locked)
                returning day, marks, starts_from, starts_to, array(select lower(span) from unnest(forced) span),
                          array(select upper(span) from unnest(forced) span)""".replace("LEASE", LEASE))
                .param(token)
                .query((row, n) -> {
                    Timestamp[] from = (Timestamp[]) row.getArray(5).getArray();
                    Timestamp[] to = (Timestamp[]) row.getArray(6).getArray();
                    return new Claim(
                            row.getLong(1),
                            token,
                            row.getLong(2),
                            new Interval(
                                    row.getTimestamp(3).toInstant(),
                                    row.getTimestamp(4).toInstant()),
                            IntStream.range(0, from.length)
                                    .mapToObj(k -> new Interval(from[k].toInstant(), to[k].toInstant()))
                                    .toList());
                })
                .optional();
    }

    /** False if the claim is lost. Otherwise nobody can take it until this transaction ends. */
    boolean renew(Claim claim) {
        return jdbc.sql("update due_day set claimed_at = clock_timestamp() where day = ? and claim = ?")
                        .params(claim.day(), claim.token())
                        .update()
                == 1;
    }

    /** The day stays due if it was marked again since it was claimed. */
    void finish(Claim claim) {
        jdbc.sql("delete from due_day where day = ? and claim = ? and marks = ?")
                .params(claim.day(), claim.token(), claim.marks())
                .update();
        jdbc.sql("update due_day set claim = null, forced = forced[? + 1:], latest_at = clock_timestamp() + "
                        + MAX_DELAY + " where day = ? and claim = ?")
                .params(claim.forced().size(), claim.day(), claim.token())
                .update();
    }

    /** Gives a day back, to be looked at again in a second. */
    void postpone(Claim claim) {
        jdbc.sql(
                        "update due_day set claim = null, due_at = clock_timestamp() + interval '1 second' where day = ? and claim = ?")
                .params(claim.day(), claim.token())
                .update();
    }

    /** Whether any of a period is due or, if {@code forced}, is so because an operator asked. */
    boolean any(Period period, boolean forced) {
        return period.bind(jdbc.sql("""
                select exists (select from due_day where starts_to > :from::timestamptz and starts_from < :to::timestamptz
                               and (not :forced or cardinality(forced) > 0))"""))
                .param("forced", forced)
                .query(Boolean.class)
                .single();
    }
}
