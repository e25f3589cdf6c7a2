package org.commonwatt.wam.internal;

import java.io.ByteArrayOutputStream;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Flow;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLException;
import org.commonwatt.wire.HttpClients;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Calls servers that are not the market's. Each call is bounded in time and size, and follows no redirect. */
@Component
public final class OutsideCalls {
    private static final long MAX_RETRY_AFTER_SECONDS = 3600;

    private @Nullable HttpClient http;

    /** A response, whatever its status. {@code body} is cut off, and not {@code whole}, past the call's limit. */
    public static final class Answer {
        private final HttpResponse<byte[]> response;
        private final boolean whole;

        private Answer(HttpResponse<byte[]> response, boolean whole) {
            this.response = response;
            this.whole = whole;
        }

        public int status() {
            return response.statusCode();
        }

        public byte[] body() {
            return response.body();
        }

        public boolean isWhole() {
            return whole;
        }

        /** Throws {@link CallFailedException} unless the status is 2xx. */
        public Answer requireSuccess() {
            if (status() / 100 == 2) {
                return this;
            }
            String advice = status() / 100 == 3
                    ? "; redirects are not followed, so give the final address"
                    : status() == 401 || status() == 403 ? "; check the token" : "";
            String asked = response.headers().firstValue("Retry-After").orElse("");
            throw new CallFailedException(
                    "it answered with status " + status() + advice,
                    asked.matches("\\d{1,9}") ? Math.min(Long.parseLong(asked), MAX_RETRY_AFTER_SECONDS) : 0);
        }
    }

    /** Throws {@link CallFailedException} if there is no answer, body included, within {@code patience}. */
    public Answer send(HttpRequest.Builder request, int maxBytes, Duration patience) {
        BoundedBody body = new BoundedBody(maxBytes);
        CompletableFuture<HttpResponse<byte[]>> call = client().sendAsync(request.build(), head -> body);
        try {
            return new Answer(call.get(patience.toMillis(), TimeUnit.MILLISECONDS), !body.cutOff);
        } catch (ExecutionException e) {
            throw new CallFailedException(inOwnWords(e.getCause()));
        } catch (TimeoutException e) {
            throw new CallFailedException("it did not answer within " + patience.toSeconds() + " s");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CallFailedException("the WAM stopped during the call");
        } finally {
            call.cancel(true);
        }
    }

    /** The client's own messages can quote the server, which can quote the address. */
    private static String inOwnWords(@Nullable Throwable failure) {
        if (failure instanceof ConnectException || failure instanceof HttpTimeoutException) {
            return "it cannot be reached";
        }
        return failure instanceof SSLException
                ? "TLS failed; is its certificate one that the JVM trusts?"
                : "the connection broke off";
    }

    /** Most markets never need one. */
    private synchronized HttpClient client() {
        if (http == null) {
            http = HttpClients.builder(null).build();
        }
        return http;
    }

    private static final class BoundedBody implements HttpResponse.BodySubscriber<byte[]> {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        private final CompletableFuture<byte[]> result = new CompletableFuture<>();
        private final int maxBytes;
        private Flow.@Nullable Subscription subscription;
        private volatile boolean cutOff;

        BoundedBody(int maxBytes) {
            this.maxBytes = maxBytes;
        }

        @Override
        public CompletionStage<byte[]> getBody() {
            return result;
        }

        @Override
        public void onSubscribe(Flow.Subscription started) {
            subscription = started;
            started.request(Long.MAX_VALUE);
        }

        @Override
        public void onNext(List<ByteBuffer> buffers) {
            for (ByteBuffer buffer : buffers) {
                cutOff = cutOff || buffer.remaining() > maxBytes - bytes.size();
                if (!cutOff) {
                    byte[] part = new byte[buffer.remaining()];
                    buffer.get(part);
                    bytes.writeBytes(part);
                }
            }
            if (cutOff && subscription != null) {
                onComplete();
                subscription.cancel();
            }
        }

        @Override
        public void onError(Throwable failure) {
            result.completeExceptionally(failure);
        }

        @Override
        public void onComplete() {
            result.complete(bytes.toByteArray());
        }
    }
}
