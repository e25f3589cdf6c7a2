package org.commonwatt.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.Shared;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.Test;

/** Who serves the dashboard's files, and how long the demo's link lasts. */
class DashboardAccessTest {
    private static final HttpClient HTTP = HttpClient.newHttpClient();
    private static final Scenario SCENARIO = TestMarket.scenario("meshed");
    private static final List<String> FILES =
            List.of("/", "/dashboard/app.js", "/dashboard/page.css", "/dashboard/echarts-5.3.1/echarts.min.js");
    private final TestMarket market;

    DashboardAccessTest(@Shared TestMarket market) {
        this.market = market;
    }

    @Test
    void theWamServesTheFilesWithoutAKeyUnderAStrictPolicy() throws Exception {
        for (String file : FILES) {
            HttpResponse<Void> response = get(market.url() + file);
            assertThat(response.statusCode()).as(file).isEqualTo(200);
            assertThat(response.headers().firstValue("Content-Security-Policy").orElseThrow())
                    .contains("default-src 'none'", "script-src 'self';", "style-src 'self';", "connect-src 'self';");
        }
        assertThat(get(market.url() + "/dashboard/missing.js").statusCode()).isEqualTo(404);
        assertThat(get(market.url() + "/api/v1/status").statusCode()).isEqualTo(401);
    }

    @Test
    void aNodeDoesNotServeThem() throws Exception {
        market.enrol(SCENARIO, Settings.defaults());
        String node = market.startNode(SCENARIO.members().keySet());
        for (String file : FILES) {
            assertThat(get(node + file).statusCode()).as(file).isEqualTo(401);
        }
        market.stopNode(node);
    }

    @Test
    void theLinkHasItsOwnKeyUntilTheNextRun() {
        String key = new DemoEnrolment(market.operator(), SCENARIO).linkKey();
        assertThat(key).isNotEqualTo(market.operatorKey());
        assertThat(market.as(key).get("/keys/self").get("role").asString()).isEqualTo("market-operator");

        market.enrol(SCENARIO, Settings.defaults());

        assertThatExceptionOfType(RefusedException.class)
                .isThrownBy(() -> market.as(key).get("/keys/self"))
                .matches(refusal -> refusal.status() == 401);
    }

    private static HttpResponse<Void> get(String url) throws IOException, InterruptedException {
        return HTTP.send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.discarding());
    }
}
