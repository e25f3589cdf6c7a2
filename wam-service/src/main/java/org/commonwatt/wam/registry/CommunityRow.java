package org.commonwatt.wam.registry;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

@Entity(name = "community")
class CommunityRow {
    @Id
    private String id;

    @Column(insertable = false, updatable = false)
    @SuppressWarnings("UnusedVariable") // Queries order by it.
    private long position;

    private @Nullable String bus;
    private @Nullable Double elasticity;

    CommunityRow() {}

    CommunityRow(CommunitySpec spec) {
        id = spec.id();
        bus = spec.bus();
        elasticity = spec.elasticity();
    }

    CommunitySpec spec() {
        return new CommunitySpec(id, bus, elasticity);
    }

    /** Changes the {@code existing} rows that {@code specs} name, and creates the rest. */
    static void save(List<CommunitySpec> specs, Collection<CommunityRow> existing, EntityManager entities) {
        Map<String, CommunityRow> byId = existing.stream().collect(Collectors.toMap(row -> row.id, row -> row));
        for (CommunitySpec spec : specs) {
            CommunityRow row = byId.get(spec.id());
            if (row == null) {
                entities.persist(new CommunityRow(spec));
            } else {
                row.change(spec);
            }
        }
    }

    private void change(CommunitySpec spec) {
        bus = spec.bus();
        elasticity = spec.elasticity();
    }
}
