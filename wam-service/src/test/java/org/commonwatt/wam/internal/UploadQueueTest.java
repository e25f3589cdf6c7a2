package org.commonwatt.wam.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.FutureTask;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.commonwatt.web.StrictJsonConverter;
import org.commonwatt.wire.RefusedException;
import org.junit.jupiter.api.Test;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;

class UploadQueueTest {
    private static final int LARGE = 3 * UploadQueue.SMALL_BYTES;

    @Test
    void anUploadWaitsWholeForItsTurnAndOneTooManyIsRefused() throws Exception {
        UploadQueue queue = new UploadQueue(2, 1, Duration.ofMinutes(1));
        UploadQueue.Turn first = queue.enter(request(10));
        FutureTask<UploadQueue.Turn> second = new FutureTask<>(() -> queue.enter(request(LARGE)));
        Thread waiting = new Thread(second);
        waiting.start();
        await().until(() -> waiting.getState() == Thread.State.TIMED_WAITING);

        HttpInputMessage third = request(LARGE);
        assertRefused(503, () -> queue.enter(third));
        assertThat(third.getBody())
                .as("read to its end, so that the sender hears why")
                .isEmpty();
        assertThat(second.isDone()).isFalse();

        first.close();
        assertThat(second.get().bytes()).isEqualTo(request(LARGE).getBody().readAllBytes());
    }

    @Test
    void aRefusalKeepsNeitherAPlaceNorTheTurn() throws IOException {
        UploadQueue queue = new UploadQueue(1, 1, Duration.ZERO);
        assertRefused(413, () -> queue.enter(request(StrictJsonConverter.LARGEST_BODY_BYTES + 1)));
        try (UploadQueue.Turn turn = queue.enter(request(StrictJsonConverter.LARGEST_BODY_BYTES))) {
            assertThat(turn.bytes().length).isEqualTo(StrictJsonConverter.LARGEST_BODY_BYTES);
            assertRefused(503, () -> queue.enter(request(LARGE)));
        }
        assertThat(queue.enter(request(LARGE)).bytes().length).isEqualTo(LARGE);
    }

    private static void assertRefused(int status, ThrowingCallable call) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        RefusedException.class,
                        refused -> assertThat(refused.status()).isEqualTo(status));
    }

    /** It does not say how long it is. */
    private static HttpInputMessage request(int bytes) {
        byte[] content = new byte[bytes];
        new Random(1).nextBytes(content);
        InputStream body = new ByteArrayInputStream(content);
        return new HttpInputMessage() {
            @Override
            public InputStream getBody() {
                return body;
            }

            @Override
            public HttpHeaders getHeaders() {
                return new HttpHeaders();
            }
        };
    }
}
