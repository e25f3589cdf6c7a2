package org.commonwatt.wam.settlement;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.commonwatt.wam.registry.Departure;
import org.commonwatt.wam.registry.MemberSpec;
import org.springframework.context.event.EventListener;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Remembers who has left a community and when, since their last readings are still to be settled. */
@Component
class FormerMembers {
    private final JdbcClient jdbc;
    private final Clock clock;

    record Former(String community, MemberSpec member, Instant leftAt) {}

    FormerMembers(JdbcClient jdbc, Clock clock) {
        this.jdbc = jdbc;
        this.clock = clock;
    }

    /** Runs first, while the member's row is not yet deleted in the database, to keep its cap. */
    @EventListener
    @Order(Ordered.HIGHEST_PRECEDENCE)
    void remember(Departure departure) {
        if (departure.prosumer() != null) {
            jdbc.sql("""
                    insert into former_member
                    select :community, :prosumer, (select max_share_kw from prosumer where id = :prosumer), :now, version from market
                    on conflict (community, prosumer) do update set max_share_kw = excluded.max_share_kw,
                        left_at = excluded.left_at, registry_version = excluded.registry_version""")
                    .param("community", departure.community())
                    .param("prosumer", departure.prosumer())
                    .param("now", clock.instant().atOffset(ZoneOffset.UTC))
                    .update();
        }
    }

    List<Former> leftAfter(Instant time) {
        return jdbc.sql("select * from former_member where left_at > ? order by left_at")
                .param(time.atOffset(ZoneOffset.UTC))
                .query((row, n) -> new Former(
                        row.getString("community"),
                        new MemberSpec(row.getString("prosumer"), row.getObject("max_share_kw", Double.class)),
                        row.getTimestamp("left_at").toInstant()))
                .list();
    }
}
