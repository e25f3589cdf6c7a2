package org.commonwatt.agent.home;

import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wire.JsonClient;

/** Posts lines to the home's own system, in order, on a thread of its own. */
final class Webhook implements AutoCloseable {
    private static final int MAX_QUEUED = 10_000;
    private static final int MAX_ATTEMPTS = 5;
    private static final long FIRST_PAUSE_MILLIS = 250;
    private static final long TIMEOUT_SECONDS = 5;

    private final HttpClient http;
    private final URI url;
    private final boolean anywhere;
    private final Consumer<String> log;
    private final ThreadPoolExecutor sender;

    Webhook(HttpClient http, URI url, boolean anywhere, Consumer<String> log) {
        if (url.getHost() == null
                || url.getUserInfo() != null
                || url.getPort() > 65535
                || !("http".equals(url.getScheme()) || "https".equals(url.getScheme()))) {
            throw new BadInputException(
                    "--webhook", "must be an address such as http://127.0.0.1:8123/awards, with no user");
        }
        this.http = http;
        this.url = url;
        this.anywhere = anywhere;
        this.log = log;
        try {
            checkAddress();
        } catch (UnknownHostException e) {
            log.accept("The webhook's host " + url.getHost() + " is not known yet");
        }
        sender = new ThreadPoolExecutor(
                1,
                1,
                0,
                TimeUnit.SECONDS,
                new ArrayBlockingQueue<>(MAX_QUEUED),
                (task, pool) -> log.accept("The webhook is too far behind, and misses a line"));
    }

    /** Loopback, or a private range. Link-local addresses are not: that is where clouds keep their credentials. */
    static boolean isLocal(InetAddress address) {
        byte[] bytes = address.getAddress();
        return address.isLoopbackAddress()
                || address.isSiteLocalAddress()
                || (bytes.length == 16 && (bytes[0] & 0xfe) == 0xfc);
    }

    void post(String line) {
        sender.execute(() -> {
            try {
                deliver(line);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        });
    }

    private void deliver(String line) throws InterruptedException {
        String failure = "";
        for (int tried = 0; tried < MAX_ATTEMPTS; tried++) {
            Thread.sleep(tried == 0 ? 0 : FIRST_PAUSE_MILLIS << (tried - 1));
            try {
                int status = send(line);
                if (status / 100 == 2) {
                    return;
                }
                failure = "it answered HTTP " + status;
                if (status < 500 && status != 408 && status != 429) {
                    break;
                }
            } catch (ExecutionException e) {
                failure = JsonClient.describe(Objects.requireNonNullElse(e.getCause(), e));
            } catch (UnknownHostException | TimeoutException | BadInputException e) {
                failure = JsonClient.describe(e);
            }
        }
        log.accept("The webhook misses a line: " + failure);
    }

    private int send(String line)
            throws UnknownHostException, InterruptedException, ExecutionException, TimeoutException {
        checkAddress();
        CompletableFuture<HttpResponse<Void>> call = http.sendAsync(
                HttpRequest.newBuilder(url)
                        .header("Content-Type", "application/json")
                        .POST(HttpRequest.BodyPublishers.ofString(line))
                        .build(),
                HttpResponse.BodyHandlers.discarding());
        try {
            return call.get(TIMEOUT_SECONDS, TimeUnit.SECONDS).statusCode();
        } finally {
            call.cancel(true);
        }
    }

    private void checkAddress() throws UnknownHostException {
        if (!anywhere && !Arrays.stream(InetAddress.getAllByName(url.getHost())).allMatch(Webhook::isLocal)) {
            throw new BadInputException(
                    "--webhook",
                    url.getHost()
                            + " is not a loopback or private address; --public-webhook lets the home's data go there");
        }
    }

    /** Waits a little for the lines that are still to go. */
    @Override
    public void close() {
        sender.shutdown();
        try {
            if (!sender.awaitTermination(2 * TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
                log.accept(
                        "The webhook misses the last " + (sender.shutdownNow().size() + 1) + " lines");
            }
        } catch (InterruptedException e) {
            sender.shutdownNow();
            Thread.currentThread().interrupt();
        }
    }
}
