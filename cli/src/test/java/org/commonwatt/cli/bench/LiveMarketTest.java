package org.commonwatt.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.junit.jupiter.api.Test;

class LiveMarketTest {
    @Test
    void movesEveryDemandByTwoPercentOrMoreFromOneIntervalToTheNext() {
        Scenario base = LiveMarket.IEEE123.cutTo(3, 4).scenario();
        assertThat(base.market().communities()).hasSize(3);
        assertThat(base.prosumers()).hasSize(12);
        for (int interval = 0; interval < 9; interval++) {
            List<Prosumer> now = during(base, interval);
            List<Prosumer> next = during(base, interval + 1);
            for (int j = 0; j < now.size(); j++) {
                assertThat(Math.abs(next.get(j).demandKw() - now.get(j).demandKw()))
                        .isGreaterThanOrEqualTo(0.02 * now.get(j).demandKw());
            }
        }
    }

    private static List<Prosumer> during(Scenario base, int interval) {
        double factor = LiveMarket.demandFactor(LiveMarket.startOf(base, interval), base.intervalMinutes());
        return LiveMarket.moved(base, factor).prosumers();
    }
}
