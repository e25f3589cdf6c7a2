package org.commonwatt.wam.nodes;

import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** The SQL of this package. The nodes' own rows are edited through {@link NodeRepository}. */
@Component
class NodeStore {
    private final JdbcClient jdbc;

    NodeStore(JdbcClient jdbc) {
        this.jdbc = jdbc;
    }

    boolean approves(long key) {
        return jdbc.sql("select exists (select from node where key_id = ? and approved)")
                .param(key)
                .query(Boolean.class)
                .single();
    }

    Map<String, Long> assignments() {
        return jdbc
                .sql("select community, node_id from assignment")
                .query((row, n) -> Map.entry(row.getString(1), row.getLong(2)))
                .list()
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
    }

    /** Takes node ids by community. Skips a community or a node that has been removed meanwhile. */
    void assign(Map<String, Long> ids) {
        jdbc.sql("""
                insert into assignment (community, node_id)
                select m.community, m.node_id from unnest(?::text[], ?::bigint[]) as m (community, node_id)
                join community c on c.id = m.community join node n on n.id = m.node_id
                on conflict (community) do update set node_id = excluded.node_id""")
                .params(ids.keySet().toArray(String[]::new), ids.values().toArray(Long[]::new))
                .update();
    }

    /** The newest finished clearing in which nodes were asked, or 0. It tells a node whether it missed an outcome. */
    long lastAttemptedClearing() {
        return jdbc.sql("select coalesce(max(clearing_id), 0) from outcome where attempt > 0")
                .query(Long.class)
                .single();
    }
}
