package org.commonwatt.wam.registry;

import jakarta.persistence.EntityManager;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.stereotype.Component;

/** Adds communities and members. Their ids are given, so a repository's {@code save} would first look for each row. */
@Component
class RegistryStore {
    private final EntityManager entities;

    RegistryStore(EntityManager entities) {
        this.entities = entities;
    }

    /** Changes the {@code existing} rows that {@code specs} name, and creates the rest. */
    void saveCommunities(List<CommunitySpec> specs, Collection<CommunityRow> existing) {
        Map<String, CommunityRow> byId =
                existing.stream().collect(Collectors.toMap(row -> row.spec().id(), row -> row));
        for (CommunitySpec spec : specs) {
            CommunityRow row = byId.get(spec.id());
            if (row == null) {
                entities.persist(new CommunityRow(spec));
            } else {
                row.change(spec);
            }
        }
    }

    void addMember(String community, MemberSpec member) {
        entities.persist(new ProsumerRow(community, member));
    }
}
