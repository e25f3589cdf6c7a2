package org.commonwatt.cli.pilot;

import static org.assertj.core.api.Assertions.assertThat;

import java.sql.Connection;
import java.sql.ResultSet;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.wam.Shared;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.NodeMessages;
import org.junit.jupiter.api.Test;

/** What neither travels nor is stored in a running market. */
class PrivacyTest {
    private final TappedMarket tapped;

    PrivacyTest(@Shared TappedMarket tapped) {
        this.tapped = tapped;
    }

    @Test
    void noPrivateParameterTravelsToEitherService() {
        double awardKw = tapped.market.outcomes.stream()
                .limit(2)
                .mapToDouble(outcome -> outcome.sharedKw("cat"))
                .sum();
        assertThat(awardKw).isNotZero();
        assertThat(tapped.traffic)
                .contains(
                        AgentMessages.BIDS,
                        NodeMessages.HEARTBEAT,
                        NodeMessages.ROUNDS,
                        NodeMessages.OUTCOMES,
                        Json.write(awardKw));
        assertThat(tapped.traffic).doesNotContainPattern("(?i)demand|generation|cost|bought|sold");
        for (Prosumer home : TappedMarket.HOMES) {
            for (double value : new double[] {
                home.demandKw(), home.minGenerationKw(), home.maxGenerationKw(), home.costLinear(), home.costQuadratic()
            }) {
                assertThat(tapped.wamTap.heard() + tapped.nodeTap.heard())
                        .doesNotContain(Json.write(value).substring(0, 8));
            }
        }
    }

    @Test
    void noKeyOfAnyKindIsStored() throws Exception {
        try (Connection sql = tapped.market.database().connect();
                ResultSet all = sql.createStatement()
                        .executeQuery(
                                "select (select string_agg(k::text, '') from api_key k) || (select string_agg(record, '') from audit_record)")) {
            assertThat(all.next()).isTrue();
            assertThat(all.getString(1))
                    .contains(Keys.hash(tapped.market.operatorKey()))
                    .doesNotContain(tapped.keys.values());
        }
    }
}
