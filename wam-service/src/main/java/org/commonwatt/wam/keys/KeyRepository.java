package org.commonwatt.wam.keys;

import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.commonwatt.wam.access.Role;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;

interface KeyRepository extends JpaRepository<KeyRow, Long> {
    Optional<KeyRow> findByHashAndRevokedAtIsNull(String hash);

    boolean existsByHash(String hash);

    List<KeyRow> findAllByOrderById();

    List<KeyRow> findByRoleInAndRevokedAtIsNullOrderById(Collection<Role> roles);

    @Query(value = "select * from api_key where revoked_at is null and ?1 = any(communities)", nativeQuery = true)
    List<KeyRow> findLiveFor(String community);
}
