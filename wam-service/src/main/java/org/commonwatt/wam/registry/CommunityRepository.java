package org.commonwatt.wam.registry;

import java.util.List;
import org.commonwatt.wire.RefusedException;
import org.springframework.data.jpa.repository.JpaRepository;

interface CommunityRepository extends JpaRepository<CommunityRow, String> {
    List<CommunityRow> findAllByOrderByPosition();

    default CommunityRow named(String id) {
        return findById(id).orElseThrow(() -> RefusedException.notFound("community '" + id + "'"));
    }
}
