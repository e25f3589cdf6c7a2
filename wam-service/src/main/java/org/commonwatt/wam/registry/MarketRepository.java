package org.commonwatt.wam.registry;

import org.springframework.data.jpa.repository.JpaRepository;

interface MarketRepository extends JpaRepository<MarketRow, Integer> {
    default MarketRow only() {
        return findById(MarketRow.ID).orElseThrow();
    }
}
