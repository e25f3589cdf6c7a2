package org.commonwatt.wam.registry;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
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

    void change(CommunitySpec spec) {
        bus = spec.bus();
        elasticity = spec.elasticity();
    }
}
