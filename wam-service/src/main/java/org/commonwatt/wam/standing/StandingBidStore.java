package org.commonwatt.wam.standing;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Clock;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Interval;
import org.commonwatt.market.SupplyCurve;
import org.commonwatt.wire.AgentMessages.StandingBid;
import org.commonwatt.wire.Json;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;
import org.springframework.transaction.annotation.Transactional;

/** Keeps standing bids. They are private, so no change to them goes through the audit log. */
@Component
@EnableScheduling
public class StandingBidStore {
    private static final Logger LOG = LoggerFactory.getLogger(StandingBidStore.class);

    private final JdbcClient jdbc;
    private final JdbcTemplate batches;
    private final Clock clock;

    StandingBidStore(JdbcClient jdbc, JdbcTemplate batches, Clock clock) {
        this.jdbc = jdbc;
        this.batches = batches;
        this.clock = clock;
    }

    /** By prosumer, the curve of the bid that covers the whole interval. Bids never overlap, so there is at most one. */
    public Map<String, SupplyCurve> covering(Interval interval) {
        return jdbc
                .sql("select * from standing_bid where starts_at <= ? and ends_at >= ?")
                .params(utc(interval.start()), utc(interval.end()))
                .query((row, n) -> Map.entry(row.getString("prosumer"), curve(row)))
                .list()
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    @Transactional
    void replace(String community, List<StandingBid> bids) {
        List<String> named = bids.stream().map(StandingBid::prosumer).distinct().toList();
        withdraw(community, named);
        // The row locks keep these members from leaving before the commit.
        Set<String> members =
                Set.copyOf(jdbc.sql("select id from prosumer where community = ? and id = any(?) for key share")
                        .params(community, named.toArray(String[]::new))
                        .query((row, n) -> row.getString(1))
                        .list());
        BadInputException.throwIfAny(StandingCheck.faults(bids, members, clock.instant()));
        batches.batchUpdate(
                "insert into standing_bid (prosumer, starts_at, ends_at, curve) values (?, ?, ?, ?)",
                bids.stream()
                        .map(bid -> new Object[] {
                            bid.prosumer(),
                            utc(bid.start()),
                            utc(bid.end()),
                            Json.write(new SupplyCurve(bid.prices(), bid.sharedKw()))
                        })
                        .toList());
    }

    @Transactional
    void withdraw(String community, List<String> prosumers) {
        // One writer for each community, or two replacements at once would both stand, and overlap.
        jdbc.sql("select pg_advisory_xact_lock(hashtext('standing_bid'), hashtext(?))")
                .param(community)
                .query()
                .listOfRows();
        jdbc.sql("delete from standing_bid using prosumer p where prosumer = p.id and community = ? and p.id = any(?)")
                .params(community, prosumers.toArray(String[]::new))
                .update();
    }

    List<StandingBid> of(String community, List<String> prosumers) {
        List<StandingBid> bids = jdbc.sql("""
                select b.* from standing_bid b join prosumer p on p.id = b.prosumer
                where community = ? and p.id = any(?) and ends_at > ? order by position, starts_at limit ?""")
                .params(community, prosumers.toArray(String[]::new), utc(clock.instant()), StandingCheck.MAX_BIDS + 1)
                .query((row, n) -> bid(row))
                .list();
        if (bids.size() > StandingCheck.MAX_BIDS) {
            throw new BadInputException(
                    "prosumer", "is needed, since there are more than " + StandingCheck.MAX_BIDS + " bids");
        }
        return bids;
    }

    /** Runs on its own timer, since expired bids must be deleted while the market is paused too. */
    @Scheduled(initialDelay = 30, fixedDelay = 30, timeUnit = TimeUnit.SECONDS)
    void dropExpired() {
        try {
            jdbc.sql("""
                    delete from standing_bid where (prosumer, starts_at) in
                    (select prosumer, starts_at from standing_bid where ends_at <= ? for update skip locked)""").param(utc(clock.instant())).update();
        } catch (DataAccessException e) {
            LOG.warn("Expired standing bids stay until the next try: {}", e.getMessage());
        }
    }

    private static StandingBid bid(ResultSet row) throws SQLException {
        SupplyCurve curve = curve(row);
        return new StandingBid(
                row.getString("prosumer"),
                row.getObject("starts_at", OffsetDateTime.class).toInstant(),
                row.getObject("ends_at", OffsetDateTime.class).toInstant(),
                curve.prices(),
                curve.sharedKw());
    }

    private static SupplyCurve curve(ResultSet row) throws SQLException {
        return Json.read(row.getString("curve"), SupplyCurve.class);
    }

    private static OffsetDateTime utc(Instant instant) {
        return instant.atOffset(ZoneOffset.UTC);
    }
}
