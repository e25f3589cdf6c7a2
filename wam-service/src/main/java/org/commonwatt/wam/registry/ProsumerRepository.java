package org.commonwatt.wam.registry;

import java.util.List;
import org.commonwatt.wire.RefusedException;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;

interface ProsumerRepository extends JpaRepository<ProsumerRow, String> {
    List<ProsumerRow> findAllByOrderByPosition();

    List<ProsumerRow> findByCommunityOrderByPosition(String community);

    default ProsumerRow named(String community, String prosumer) {
        return findById(prosumer)
                .filter(row -> row.community().equals(community))
                .orElseThrow(
                        () -> RefusedException.notFound("member '" + prosumer + "' in community '" + community + "'"));
    }

    boolean existsByCommunity(String community);

    @Modifying
    @Query(value = "delete from prosumer where community = ?1", nativeQuery = true)
    void deleteMembersOf(String community);

    /** One array parameter, so that a list of any length is one query. */
    @Query(value = "select * from prosumer where id = any(?1)", nativeQuery = true)
    List<ProsumerRow> findAmong(String[] ids);
}
