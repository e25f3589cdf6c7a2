package org.commonwatt.lam;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.StandingBid;
import org.commonwatt.wire.AgentMessages.StandingBids;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.JsonClient;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A key may send what it could need, and no more. */
class BodySizeTest extends RunningNode {
    private static final String JSON = "application/json";
    private static final String GATEWAY = "sizes";

    @BeforeAll
    static void enrol() {
        WAM.enrol(
                GATEWAY, URL, IntStream.range(0, 200).mapToObj(k -> "size" + k).toList(), GATEWAY, "size0", "size1");
    }

    /** The first case takes the polls' shortcut. */
    @ParameterizedTest
    @CsvSource({
        "POST, /api/v1/bids, application/json, false, 413",
        "POST, /api/v1/bids, application/json, true, 413",
        "POST, /api/v1/bids, application/json;charset=UTF-8, false, 413",
        "PUT, /api/v1/standing-bids, application/json, false, 413",
        "PUT, /api/v1/standing-bids, application/json, true, 413",
        "POST, /api/v1/bids, application/x-www-form-urlencoded, true, 415",
        "POST, /api/v1/wam/rounds, application/json, false, 403"
    })
    void aHouseholdCannotSendMegabytes(String method, String path, String type, boolean chunked, int status)
            throws Exception {
        assertThat(send("size0", "GET", AgentMessages.SELF, JSON, BodyPublishers.noBody())
                        .statusCode())
                .isEqualTo(200);
        String row = "[" + "{},".repeat(40_000) + "{}]";
        BodyPublisher body =
                BodyPublishers.ofString("{\"bids\": [" + String.join(",", Collections.nCopies(40, row)) + "]}");
        assertThat(send("size0", method, path, type, chunked ? BodyPublishers.fromPublisher(body) : body)
                        .statusCode())
                .isEqualTo(status);
    }

    @Test
    void aGatewayMaySendMoreThanAHousehold() throws Exception {
        assertThat(pollWithPadding("size0", 1 << 20)).isEqualTo(413);
        assertThat(pollWithPadding(GATEWAY, 1 << 20)).isEqualTo(403);
    }

    /** More often than the key may have them under way at once. The fake WAM lacks the route, hence the 503. */
    @Test
    void aHouseholdsLargestStandingBidsAreForwarded() throws Exception {
        double[] points = new double[100];
        Arrays.fill(points, -1.2345678901234567e-100);
        StandingBid bid = new StandingBid("size0", Instant.EPOCH, Instant.EPOCH, points, points);
        BodyPublisher body = BodyPublishers.ofString(Json.write(new StandingBids(Collections.nCopies(300, bid))));
        for (int k = 0; k < 5; k++) {
            assertThat(send("size0", "PUT", AgentMessages.STANDING_BIDS, JSON, body)
                            .body())
                    .contains("wam-unavailable");
        }
    }

    @Test
    void oneKeysBodiesUnderWayAreBoundedTogether() throws Exception {
        int bytes = 250 << 10;
        assertThat(pollWithPadding("size1", bytes / 10)).isEqualTo(403);
        try (Socket first = new Socket(
                        InetAddress.getLoopbackAddress(), URI.create(URL).getPort());
                Socket second = new Socket(
                        InetAddress.getLoopbackAddress(), URI.create(URL).getPort())) {
            for (Socket unfinished : List.of(first, second)) {
                unfinished
                        .getOutputStream()
                        .write(("POST /api/v1/bids HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer size1\r\n"
                                        + "Content-Type: application/json\r\nContent-Length: " + bytes + "\r\n\r\n{")
                                .getBytes(StandardCharsets.UTF_8));
            }
            await().pollDelay(Duration.ofMillis(500)).until(() -> pollWithPadding("size1", bytes) == 429);
            assertThat(pollWithPadding("size1", 0)).isEqualTo(403);
            assertThat(pollWithPadding("size0", bytes)).isEqualTo(403);
        }
        await().until(() -> pollWithPadding("size1", bytes) == 403);
    }

    /** The poll names a stranger, so 403 shows that it was read. */
    private static int pollWithPadding(String key, int spaces) throws IOException, InterruptedException {
        String poll = "{\"prosumers\": [\"stranger\"]" + " ".repeat(spaces) + "}";
        return send(key, "POST", AgentMessages.BIDS, JSON, BodyPublishers.ofString(poll))
                .statusCode();
    }

    private static HttpResponse<String> send(String key, String method, String path, String type, BodyPublisher body)
            throws IOException, InterruptedException {
        return HTTP.send(
                new JsonClient(HTTP, URL, key)
                        .request(path)
                        .header("Content-Type", type)
                        .method(method, body)
                        .timeout(FakeClearing.PATIENCE)
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }
}
