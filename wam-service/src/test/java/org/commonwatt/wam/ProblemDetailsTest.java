package org.commonwatt.wam;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Problem;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemDetailsTest {
    private final TestWam market;

    ProblemDetailsTest(@Shared TestWam market) {
        this.market = market;
    }

    @ParameterizedTest
    @CsvSource({
        "/api/v1/clearings/999, 404",
        "/api/v1/clearings/x, 400",
        "/api/v1/clearings?limit=0, 400",
        "/v3/api-docs, 200",
        "/actuator/health, 200"
    })
    void errorsAreProblemDetails(String route, int status) throws Exception {
        HttpResponse<String> response = HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(market.url() + route))
                                .header("Authorization", "Bearer " + market.operatorKey())
                                .build(),
                        HttpResponse.BodyHandlers.ofString());
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type").orElseThrow().startsWith(Problem.MEDIA_TYPE))
                .isEqualTo(status >= 400);
        assertThat(Json.mapper().readTree(response.body()).isObject()).isTrue();
    }
}
