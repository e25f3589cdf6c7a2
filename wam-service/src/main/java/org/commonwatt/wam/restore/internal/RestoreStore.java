package org.commonwatt.wam.restore.internal;

import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Optional;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The SQL of this package. */
@Component
class RestoreStore {
    private static final String LAST_CLEARING =
            "greatest(0, (select max(id) from clearing), (select max(next_clearing) - 1 from restore))";

    private final JdbcClient jdbc;

    /**
     * The database at one moment.
     *
     * @param restoredVersion the registry's version just after the latest restore; 0 for none
     * @param hashAsked that of the record that was asked for, if the log has one of that number
     * @param moved how the database's place differs from the recorded one, if it does
     */
    record State(
            Progress progress,
            Instant at,
            long lastOutcome,
            long restoredVersion,
            @Nullable String hashAsked,
            boolean placeRecorded,
            @Nullable Sign moved) {}

    RestoreStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** Empty before the first record, and on a server that takes no writes: a standby may be behind with nothing lost. */
    Optional<State> state(long askedRecord) {
        return jdbc.sql("select " + LAST_CLEARING + """
                 as last_clearing, head.seq, head.hash, head.at, market.version,
                    (select hash from audit_record where seq = 1) as first_hash,
                    (select hash from audit_record where seq = ?) as hash_asked,
                    (select coalesce(max(clearing_id), 0) from outcome) as last_outcome,
                    (select coalesce(max(registry_version), 0) from restore) as restored_version,
                    was.id is not null as place_recorded,
                    was.origin <> here.origin or was.files <> here.files as copied,
                    was.timeline <> here.timeline as branched
                from market, (select seq, hash, at from audit_record order by seq desc limit 1) head,
                    current_store_identity() here left join store_identity was on true
                where not current_setting('transaction_read_only')::boolean""")
                .param(askedRecord)
                .query((row, n) -> new State(
                        new Progress(
                                row.getString("first_hash"),
                                row.getLong("seq"),
                                row.getString("hash"),
                                row.getLong("version"),
                                row.getLong("last_clearing")),
                        row.getTimestamp("at").toInstant(),
                        row.getLong("last_outcome"),
                        row.getLong("restored_version"),
                        row.getString("hash_asked"),
                        row.getBoolean("place_recorded"),
                        row.getBoolean("copied") ? Sign.COPY : row.getBoolean("branched") ? Sign.TIMELINE : null))
                .optional();
    }

    RosterStamp stamp() {
        return jdbc.sql("select version, " + LAST_CLEARING + " from market")
                .query((row, n) -> RosterStamp.of(row.getLong(1), row.getLong(2)))
                .single();
    }

    void recordPlace() {
        jdbc.sql("""
                insert into store_identity (id, origin, timeline, files)
                select 1, origin, timeline, files from current_store_identity() on conflict (id)
                do update set origin = excluded.origin, timeline = excluded.timeline, files = excluded.files""").update();
    }

    /** Gives the id that the next clearing gets. */
    long skipClearingIds(long atLeast) {
        return jdbc.sql("select skip_clearing_ids(?)")
                .param(atLeast)
                .query(Long.class)
                .single();
    }

    /** The change that this is part of adds the last 1 to the registry's version. */
    void insert(Restore restore, long registryVersion) {
        jdbc.sql("insert into restore (registry_version, sign, next_clearing, report) values (?, ?, ?, ?)")
                .params(registryVersion, restore.sign(), restore.nextClearing(), Json.write(restore))
                .update();
        jdbc.sql("update market set version = ?").param(registryVersion - 1).update();
    }

    Optional<Restore> latest() {
        return jdbc.sql("select report from restore where sign <> ? order by registry_version desc limit 1")
                .param(Sign.OUTAGE.code())
                .query((row, n) -> Json.read(row.getString(1), Restore.class))
                .optional();
    }

    boolean restoredSinceOpening(long clearing) {
        return jdbc.sql("select exists (select from restore where next_clearing > ? and sign not in (?, ?))")
                .params(clearing, Sign.TIMELINE.code(), Sign.OUTAGE.code())
                .query(Boolean.class)
                .single();
    }

    boolean allNodesHeardSince(Instant since) {
        return jdbc.sql("""
                select not exists (select from node n join api_key k on k.id = n.key_id
                                   where n.approved and k.revoked_at is null and n.last_seen < ?)""")
                .param(since.atOffset(ZoneOffset.UTC))
                .query(Boolean.class)
                .single();
    }
}
