package org.commonwatt.wam.registry;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.jspecify.annotations.Nullable;

@Entity(name = "prosumer")
class ProsumerRow {
    @Id
    private String id;

    @Column(insertable = false, updatable = false)
    @SuppressWarnings("UnusedVariable") // Queries order by it.
    private long position;

    private String community;
    private @Nullable Double maxShareKw;

    ProsumerRow() {}

    ProsumerRow(String community, MemberSpec spec) {
        this.id = spec.id();
        this.community = community;
        this.maxShareKw = spec.maxShareKw();
    }

    String community() {
        return community;
    }

    MemberSpec spec() {
        return new MemberSpec(id, maxShareKw);
    }

    void change(MemberSpec spec) {
        maxShareKw = spec.maxShareKw();
    }
}
