package org.commonwatt.wam.alerts.internal;

import java.sql.Timestamp;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** What troubles are judged by, beyond the market's status. */
@Component
class TroubleStore {
    private final JdbcClient jdbc;

    TroubleStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    /** By community, the most members that have been connected at once. */
    Map<String, Integer> peaks() {
        Map<String, Integer> peaks = new HashMap<>();
        jdbc.sql("select community, connected from agent_peak").query(row -> {
            peaks.put(row.getString(1), row.getInt(2));
        });
        return peaks;
    }

    void savePeak(String community, int connected) {
        jdbc.sql("""
                insert into agent_peak (community, connected) values (?, ?)
                on conflict (community) do update set connected = excluded.connected""").params(community, connected).update();
    }

    void forgetPeaks() {
        jdbc.sql("delete from agent_peak").update();
    }

    /** Changes with every upload of readings. */
    long lastUpload() {
        return jdbc.sql("select coalesce(max(id), 0) from meter_run")
                .query(Long.class)
                .single();
    }

    /**
     * How many of these members have no reading that ends after {@code since}, and were members by then. Where awards
     * are billed, readings are optional, so only those count who have had one.
     */
    int withoutReadings(String community, List<String> members, Instant since) {
        return jdbc.sql("""
                select count(*) from unnest(:members::text[]) m (id)
                where not exists (select from membership where prosumer = m.id and joined_at > :since)
                and not exists (select from meter_run where community = :community and prosumer = m.id
                                and day >= floor(extract(epoch from :since::timestamptz) / 86400)::integer - 1
                                and ends_at > :since)
                and (exists (select from meter_run where community = :community and prosumer = m.id)
                     or (select basis <> 'AWARDED' from basis_rule where valid_from <= :since order by id desc limit 1))""")
                .param("members", members.toArray(String[]::new))
                .param("community", community)
                .param("since", Timestamp.from(since))
                .query(Integer.class)
                .single();
    }
}
