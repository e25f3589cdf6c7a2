package org.commonwatt.wam.history;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.MerkleTree;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.internal.RecordIndex;
import org.commonwatt.wire.CommunityOutcome;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads awards: as lists for people, and with their proofs for agents that missed them. */
@Component
class AwardStore {
    /** An award's position is its community's position times this, plus its own position within the community. */
    private static final long POSITIONS_PER_COMMUNITY = 1_000_000;

    private final JdbcClient jdbc;
    private final RecordIndex records;
    private final AuditLog log;

    /** Which awards to list. A component that is null admits all. Those of a void clearing are listed only under its id. */
    record Filter(
            @Nullable Long clearing,
            Period period,
            @Nullable List<String> communities,
            @Nullable List<String> prosumers,
            boolean presentHouseholds) {}

    /** A clearing that was attempted and has its outcome. */
    record Finished(long clearing, @Nullable Tariff utility) {}

    AwardStore(JdbcClient jdbc, RecordIndex records, AuditLog log) {
        this.jdbc = jdbc;
        this.records = records;
        this.log = log;
    }

    /** The awards that follow one, newest clearing first and then by position. */
    List<AwardView> list(Filter filter, long afterClearing, long afterPosition, int count) {
        List<String> communities = filter.communities();
        List<String> prosumers = filter.prosumers();
        String query = """
                select c.id, x.position * :members + a.k as place, interval_start, interval_end, community, a.prosumer, a.shared_kw, sharing_price
                from clearing c join community_outcome x on x.clearing_id = c.id, unnest(prosumers, x.shared_kw) with ordinality a (prosumer, shared_kw, k)
                where c.id <= :clearing and x.clearing_id <= :clearing and (c.id < :clearing or x.position * :members + a.k > :place) and
                """ + Period.SQL
                + (filter.clearing() == null
                        ? " and not exists (select from voiding v where v.clearing_id = c.id)"
                        : " and c.id = :only")
                + (filter.presentHouseholds()
                        ? " and not exists (select from membership m where takes_over and m.prosumer = a.prosumer and last_clearing >= c.id)"
                        : "")
                + (communities == null ? "" : " and community in (:communities)")
                + (prosumers == null ? "" : " and a.prosumer = any(:prosumers)")
                + " order by c.id desc, place limit :count";
        return filter.period()
                .bind(jdbc.sql(query))
                .param("members", POSITIONS_PER_COMMUNITY)
                .param("clearing", afterClearing)
                .param("place", afterPosition)
                .param("communities", communities)
                .param("prosumers", prosumers == null ? null : prosumers.toArray(String[]::new))
                .param("only", filter.clearing())
                .param("count", count)
                .query((row, n) -> {
                    Interval interval = new Interval(
                            row.getTimestamp(3).toInstant(), row.getTimestamp(4).toInstant());
                    return new AwardView(
                            row.getLong(1),
                            row.getLong(2),
                            interval.start(),
                            interval.end(),
                            row.getString(5),
                            row.getString(6),
                            row.getDouble(7),
                            row.getDouble(8),
                            row.getDouble(7) * row.getDouble(8) * interval.hours() + 0.0);
                })
                .list();
    }

    /** Oldest first. */
    List<Finished> finishedAfter(long clearing, int count) {
        return jdbc.sql(
                        "select clearing_id, buy_price, sell_price from outcome where clearing_id > ? and attempt > 0 order by clearing_id limit ?")
                .params(clearing, count)
                .query((row, n) -> new Finished(
                        row.getLong(1),
                        row.getObject(2) == null ? null : new Tariff(row.getDouble(2), row.getDouble(3))))
                .list();
    }

    SignedOutcome signature(long clearing) {
        return log.body(records.require(clearing, Entries.Type.SIGNATURE), SignedOutcome.class);
    }

    /** One community's part of an outcome, with the Merkle proof of its awards. */
    CommunityOutcome communityOutcome(Finished outcome, String community) {
        List<Exclusion> exclusions = jdbc.sql(
                        "select * from exclusion where clearing_id = ? and community = ? order by position")
                .params(outcome.clearing(), community)
                .query((row, n) -> new Exclusion(
                        community,
                        row.getString("prosumer"),
                        Json.mapper().convertValue(row.getString("reason"), Exclusion.Reason.class),
                        row.getString("detail"),
                        row.getBoolean("standing_bid")))
                .list();
        Map<String, Terms> terms = terms(outcome.clearing(), community);
        MerkleTree tree = new MerkleTree(
                jdbc.sql("select awards_root from community_outcome where clearing_id = ? order by position")
                        .param(outcome.clearing())
                        .query((row, n) -> row.getString(1))
                        .list());
        return jdbc.sql("select * from community_outcome where clearing_id = ? and community = ?")
                .params(outcome.clearing(), community)
                .query((row, n) -> new CommunityOutcome(
                        community,
                        outcome.utility(),
                        readAwards(row),
                        tree.proof(row.getInt("position")),
                        exclusions,
                        terms))
                .optional()
                .orElse(new CommunityOutcome(community, outcome.utility(), null, List.of(), exclusions, terms));
    }

    /** The input of a plain market is large and has no terms, so it is not parsed. */
    private @Nullable Map<String, Terms> terms(long clearing, String community) {
        Entries.Input input = jdbc.sql(
                        "select seq from audit_record where seq = ? and strpos(record, '\"retail\":') > 0")
                .param(records.require(clearing, Entries.Type.INPUT))
                .query(Long.class)
                .optional()
                .map(seq -> log.body(seq, Entries.Input.class))
                .orElse(null);
        if (input == null || input.retail() == null) {
            return null;
        }
        return input.retail()
                .termsOf(input.members().stream()
                        .filter(members -> members.community().equals(community))
                        .flatMap(members -> members.prosumers().stream())
                        .toList());
    }

    private static CommunityAwards readAwards(ResultSet row) throws SQLException {
        double[] sharedKw = Arrays.stream((Double[]) row.getArray("shared_kw").getArray())
                .mapToDouble(Double::doubleValue)
                .toArray();
        return new CommunityAwards(
                row.getString("community"),
                row.getDouble("sharing_price"),
                List.of((String[]) row.getArray("prosumers").getArray()),
                sharedKw,
                row.getString("salt"));
    }
}
