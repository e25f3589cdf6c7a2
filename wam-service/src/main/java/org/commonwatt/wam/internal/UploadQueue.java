package org.commonwatt.wam.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.commonwatt.web.StrictJsonConverter;
import org.commonwatt.wire.RefusedException;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.stereotype.Component;

/**
 * Lets uploads of readings be worked on one at a time, in order of arrival, so that together they need no more heap and
 * no more database connections than one. A body is received before its turn, so a slow sender holds up nobody. A large
 * one waits in a temporary file.
 */
@Component
public class UploadQueue {
    static final int SMALL_BYTES = 256 << 10;

    /** Each takes one of the server's 200 threads. */
    private static final int MAX_UPLOADS = 128;

    private static final int MAX_LARGE_UPLOADS = 32;

    /** With the work itself, this stays below the minute after which clients and proxies commonly give up. */
    private static final Duration MAX_WAIT = Duration.ofSeconds(45);

    private final Semaphore turn = new Semaphore(1, true);
    private final Semaphore places;
    private final Semaphore largePlaces;
    private final Duration maxWait;

    /** A body whose turn it is, until this is closed. */
    public final class Turn implements HttpInputMessage, AutoCloseable {
        private final HttpHeaders headers;
        private final byte[] body;

        private Turn(HttpHeaders headers, byte[] body) {
            this.headers = headers;
            this.body = body;
        }

        public byte[] bytes() {
            return body;
        }

        @Override
        public HttpHeaders getHeaders() {
            return headers;
        }

        @Override
        public InputStream getBody() {
            return new ByteArrayInputStream(body);
        }

        @Override
        public void close() {
            turn.release();
        }
    }

    @Autowired
    UploadQueue() {
        this(MAX_UPLOADS, MAX_LARGE_UPLOADS, MAX_WAIT);
    }

    UploadQueue(int maxUploads, int maxLargeUploads, Duration maxWait) {
        places = new Semaphore(maxUploads);
        largePlaces = new Semaphore(maxLargeUploads);
        this.maxWait = maxWait;
    }

    /** Receives a request's body and waits for its turn. Refuses it if it is too large, or the queue too long. */
    public Turn enter(HttpInputMessage request) throws IOException {
        InputStream in = request.getBody();
        if (request.getHeaders().getContentLength() > StrictJsonConverter.LARGEST_BODY_BYTES) {
            throw tooLarge(in);
        }
        takePlace(places, in);
        try {
            byte[] head = in.readNBytes(SMALL_BYTES);
            if (head.length == SMALL_BYTES) {
                return enterLarge(request.getHeaders(), head, in);
            }
            awaitTurn();
            return new Turn(request.getHeaders(), head);
        } finally {
            places.release();
        }
    }

    private Turn enterLarge(HttpHeaders headers, byte[] head, InputStream rest) throws IOException {
        takePlace(largePlaces, rest);
        // On Unix the file loses its name at once, so not even a kill leaves readings behind.
        try (FileChannel file = FileChannel.open(
                Files.createTempFile("commonwatt-upload", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE)) {
            OutputStream out = Channels.newOutputStream(file);
            out.write(head);
            if (!copy(rest, out, StrictJsonConverter.LARGEST_BODY_BYTES - head.length)) {
                throw tooLarge(rest);
            }
            awaitTurn();
            Turn taken = null;
            try {
                taken = new Turn(
                        headers, Channels.newInputStream(file.position(0)).readAllBytes());
                return taken;
            } finally {
                if (taken == null) {
                    turn.release();
                }
            }
        } finally {
            largePlaces.release();
        }
    }

    private static void takePlace(Semaphore free, InputStream body) throws IOException {
        if (!free.tryAcquire()) {
            discard(body);
            throw busy();
        }
    }

    private void awaitTurn() {
        try {
            if (!turn.tryAcquire(maxWait.toMillis(), TimeUnit.MILLISECONDS)) {
                throw busy();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw busy();
        }
    }

    /** Returns false if there was more than {@code maxBytes}. */
    private static boolean copy(InputStream in, OutputStream out, long maxBytes) throws IOException {
        byte[] buffer = new byte[64 << 10];
        long left = maxBytes;
        for (int n = in.read(buffer); n >= 0; n = in.read(buffer)) {
            left -= n;
            if (left < 0) {
                return false;
            }
            out.write(buffer, 0, n);
        }
        return true;
    }

    /** A client that is still sending when the connection closes never sees the refusal. */
    private static void discard(InputStream body) throws IOException {
        copy(body, OutputStream.nullOutputStream(), 4L * StrictJsonConverter.LARGEST_BODY_BYTES);
    }

    private static RefusedException tooLarge(InputStream body) throws IOException {
        discard(body);
        return new RefusedException(
                413,
                "too-large",
                "The body is larger than " + (StrictJsonConverter.LARGEST_BODY_BYTES >> 20) + " MiB.");
    }

    private static RefusedException busy() {
        return new RefusedException(
                503, "busy", "Too many uploads of readings are waiting. Nothing was saved; send it again shortly.");
    }
}
