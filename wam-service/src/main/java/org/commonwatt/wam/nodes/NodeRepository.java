package org.commonwatt.wam.nodes;

import java.util.List;
import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;

interface NodeRepository extends JpaRepository<NodeRow, Long> {
    Optional<NodeRow> findByKeyIdAndUrl(long keyId, String url);

    int countByKeyIdAndApprovedIsFalse(long keyId);

    List<NodeRow> findAllByOrderById();
}
