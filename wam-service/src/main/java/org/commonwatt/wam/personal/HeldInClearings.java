package org.commonwatt.wam.personal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.personal.internal.HeldData;
import org.commonwatt.wam.personal.internal.HeldRows;
import org.springframework.core.annotation.Order;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** A household's awards, and the clearings that left it out. */
@Component
@Order(1)
class HeldInClearings implements HeldData {
    private static final int PAGE = 1000;

    /** Takes the columns, the table and the condition. A page ends with a whole clearing. */
    private static final String QUERY = """
            select clearing_id as clearing, interval_start as start, interval_end as end, %s,
                   exists (select from voiding v where v.clearing_id = c.id) as void
            from %s join clearing c on c.id = clearing_id
            where community = :community and %s and clearing_id > :after and clearing_id <= :lastClearing
            order by clearing_id fetch first %d rows with ties""";

    private final JdbcClient jdbc;

    HeldInClearings(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    @Override
    public Set<String> tables() {
        return Set.of("community_outcome", "exclusion");
    }

    @Override
    public void export(Caller caller, Whose whose, Sink out) {
        out.section("awards");
        page(
                whose,
                QUERY.formatted(
                        "shared_kw[array_position(prosumers, :prosumer::text)] as shared_kw, sharing_price",
                        "community_outcome",
                        ":prosumer = any(prosumers)",
                        PAGE),
                out);
        out.section("exclusions");
        page(whose, QUERY.formatted("reason, detail, standing_bid", "exclusion", "prosumer = :prosumer", PAGE), out);
    }

    private void page(Whose whose, String query, Sink out) {
        long after = whose.afterClearing();
        List<Map<String, Object>> items;
        do {
            items = HeldRows.items(new HeldRows(jdbc, whose).sql(query).param("after", after));
            for (Map<String, Object> item : items) {
                out.add(item);
                after = (Long) requireNonNull(item.get("clearing"));
            }
        } while (items.size() >= PAGE);
    }
}
