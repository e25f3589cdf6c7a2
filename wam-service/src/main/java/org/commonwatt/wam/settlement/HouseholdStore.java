package org.commonwatt.wam.settlement;

import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.registry.internal.Memberships;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Reads a community's {@link Households}. */
@Component
class HouseholdStore {
    private static final String EARLIER_READINGS =
            "from meter_run where community = :community and prosumer = :prosumer and received_at <= :joined";
    private static final String CLEARED = """
            select interval_start, interval_end from clearing_in_force c left join outcome o on o.clearing_id = c.id
            where coalesce(status, 'cleared') = 'cleared' and
            """;
    private static final String TAKEN =
            CLEARED + "c.id <= :clearing and interval_start > :joined::timestamptz - interval '1 hour'"
                    + " union all select starts_at, ends_at " + EARLIER_READINGS + " and ends_at > :joined";
    private static final String REPLAYED =
            CLEARED + "c.id > :clearing and interval_start < :joined and not exists (select " + EARLIER_READINGS
                    + " and starts_at < interval_end and ends_at > interval_start)";

    private final JdbcClient jdbc;
    private final Memberships memberships;

    HouseholdStore(JdbcClient jdbc, Memberships memberships) {
        this.jdbc = jdbc;
        this.memberships = memberships;
    }

    /** Null {@code prosumers} means all. */
    Households of(String community, @Nullable List<String> prosumers) {
        Map<String, List<Households.Tenure>> tenures = new HashMap<>();
        for (Memberships.Joining joining : memberships.ofReusedIds(community)) {
            if (prosumers == null || prosumers.contains(joining.prosumer())) {
                List<Households.Tenure> own = tenures.computeIfAbsent(joining.prosumer(), id -> new ArrayList<>());
                own.add(
                        own.isEmpty()
                                ? new Households.Tenure(joining, List.of(), List.of())
                                : new Households.Tenure(joining, times(TAKEN, joining), times(REPLAYED, joining)));
            }
        }
        return new Households(tenures);
    }

    private List<Interval> times(String query, Memberships.Joining joining) {
        return jdbc.sql(query)
                .param("community", joining.community())
                .param("prosumer", joining.prosumer())
                .param("joined", joining.at().atOffset(ZoneOffset.UTC))
                .param("clearing", joining.lastClearing())
                .query((row, n) -> IntervalStore.interval(row))
                .list();
    }
}
