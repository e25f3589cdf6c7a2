package org.commonwatt.wam.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.commonwatt.wam.history.ClearedNight.at;
import static org.commonwatt.wam.history.ClearedNight.figures;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.commonwatt.wam.Shared;
import org.commonwatt.wam.TestClient;
import org.commonwatt.wam.TestWam;
import org.commonwatt.wam.access.Role;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The figures of past clearings, and who may read them. */
class SeriesAndAwardsTest {
    private final TestWam market;
    private final TestClient wam;

    SeriesAndAwardsTest(@Shared ClearedNight night) {
        market = night.market;
        wam = market.operator();
    }

    @Test
    void seriesKeepTheRepeatedHourApartAndPageWithoutLoss() {
        List<JsonNode> hours = wam.items("/series/lines?fromBus=0&toBus=1&per=hour&limit=1");
        assertThat(hours)
                .extracting(point -> Instant.parse(point.get("start").asString()))
                .containsExactly(at(0), at(2), at(4));
        assertThat(figures(hours.get(0), "intervals", "flowKw", "peakKw", "limitKw", "congestionPrice"))
                .containsExactly(new double[] {2, 1.5, 2, 1, -0.14}, within(1e-6));
        JsonNode day = wam.items("/series/market?per=day").get(0);
        assertThat(Duration.between(
                        Instant.parse(day.get("start").asString()),
                        Instant.parse(day.get("end").asString())))
                .hasHours(25);
        assertThat(figures(day, "intervals", "sharedKwh", "minSharingPrice", "maxSharingPrice", "buyPrice"))
                .containsExactly(new double[] {6, 5.5, 0.11, 0.29, 0.3}, within(1e-6));
        assertThat(wam.items("/series/communities/west?limit=2&from=" + at(1) + "&to=" + at(4)).stream()
                        .mapToDouble(point -> point.get("netExportKwh").asDouble())
                        .toArray())
                .containsExactly(new double[] {-0.5, -1, -1}, within(1e-6));
    }

    @Test
    void awardsAndCurvesGoOnlyToThoseWhoMaySeeThem() throws Exception {
        assertThat(wam.items("/clearings/2/awards?limit=1"))
                .extracting(award -> award.get("prosumer").asString())
                .containsExactly("ann", "bob");
        String key = market.issue(Role.PROSUMER, List.of("west"), List.of("bob"));
        assertThat(market.as(key).items("/clearings/2/awards"))
                .singleElement()
                .satisfies(award -> assertThat(award.get("amount").asDouble()).isCloseTo(-0.145, within(1e-6)));
        assertThat(market.as(key).items("/communities/west/awards?limit=4"))
                .extracting(award -> award.get("clearing").asInt())
                .containsExactly(6, 5, 4, 3, 2, 1);
        for (String path : List.of(
                "/clearings/2/awards?prosumer=ann", "/clearings/2/awards?community=east", "/communities/east/awards")) {
            assertThat(market.send(wam.request(path).setHeader("Authorization", "Bearer " + key))
                            .statusCode())
                    .isEqualTo(403);
        }
        List<JsonNode> curves = market.as(market.issue(Role.COMMUNITY_OPERATOR, List.of("west"), null))
                .items("/clearings/1/curves");
        assertThat(curves)
                .extracting(curve -> curve.get("community").asString())
                .containsExactly("west");
        assertThat(figures(curves.get(0), "sharingPrices/0", "exportsKw/0", "basePrices/0"))
                .containsExactly(new double[] {0.1, -5, 0.05}, within(1e-9));
    }
}
