package org.commonwatt.cli.bench;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** Sends this process's requests through relays that hold every byte for half of an added round trip, each way. */
final class SlowNetwork extends ProxySelector {
    static final int ROUND_TRIP_MILLIS = 50;
    private static final int BACKLOG = 4096;
    private static final int CHUNK_BYTES = 64 << 10;

    private final Map<Integer, Proxy> relaysByPort = new ConcurrentHashMap<>();
    private final ExecutorService readers = Executors.newCachedThreadPool();

    /** One thread, so that chunks stay in order. Its queue is bounded by each connection's one request at a time. */
    private final ScheduledExecutorService writer = Executors.newSingleThreadScheduledExecutor();

    private volatile boolean slow;

    void slow(boolean on) {
        slow = on;
    }

    @Override
    public List<Proxy> select(URI uri) {
        return List.of(slow ? relaysByPort.computeIfAbsent(uri.getPort(), this::relayTo) : Proxy.NO_PROXY);
    }

    @Override
    public void connectFailed(URI uri, SocketAddress address, IOException e) {
        // The agent sees the closed connection too, and retries.
    }

    private Proxy relayTo(int port) {
        try {
            ServerSocket relay = new ServerSocket(0, BACKLOG, InetAddress.getLoopbackAddress());
            readers.execute(() -> serve(relay, port));
            return new Proxy(Proxy.Type.HTTP, relay.getLocalSocketAddress());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void serve(ServerSocket relay, int port) {
        try (relay) {
            while (true) {
                Socket agent = relay.accept();
                Socket node = new Socket(relay.getInetAddress(), port);
                readers.execute(() -> carry(agent, node));
                readers.execute(() -> carry(node, agent));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void carry(Socket from, Socket to) {
        byte[] buffer = new byte[CHUNK_BYTES];
        try {
            to.setTcpNoDelay(true);
            InputStream in = from.getInputStream();
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                byte[] chunk = Arrays.copyOf(buffer, count);
                later(() -> to.getOutputStream().write(chunk));
            }
        } catch (IOException closed) {
            // The same as the end of the stream.
        }
        later(to::close);
    }

    private interface Step {
        void run() throws IOException;
    }

    /** A write fails only on a closed socket, whose reader then closes the other. */
    private void later(Step step) {
        Callable<Boolean> task = () -> {
            step.run();
            return true;
        };
        var unused = writer.schedule(task, ROUND_TRIP_MILLIS / 2, TimeUnit.MILLISECONDS);
    }
}
