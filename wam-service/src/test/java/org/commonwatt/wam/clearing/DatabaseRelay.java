package org.commonwatt.wam.clearing;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** Carries connections to a test database, as the address that a failover moves does. */
final class DatabaseRelay implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final AtomicInteger failovers = new AtomicInteger();
    private final URI database;

    DatabaseRelay(String jdbcUrl) throws IOException {
        database = URI.create(jdbcUrl.substring("jdbc:".length()));
        new Thread(this::accept).start();
    }

    String jdbcUrl() {
        return "jdbc:postgresql://127.0.0.1:" + listener.getLocalPort() + database.getPath();
    }

    /** The connections made so far stay open and carry nothing more. New ones work. */
    void failOverInSilence() {
        failovers.incrementAndGet();
    }

    private void accept() {
        try {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(database.getHost(), database.getPort());
                sockets.addAll(List.of(client, server));
                int born = failovers.get();
                new Thread(() -> carry(client, server, born)).start();
                new Thread(() -> carry(server, client, born)).start();
            }
        } catch (IOException closed) {
            // The test is over.
        }
    }

    private void carry(Socket from, Socket to, int born) {
        byte[] buffer = new byte[8192];
        try {
            to.setTcpNoDelay(true);
            for (int count; (count = from.getInputStream().read(buffer)) > 0; ) {
                if (born == failovers.get()) {
                    to.getOutputStream().write(buffer, 0, count);
                }
            }
            if (born == failovers.get()) {
                to.close();
            }
        } catch (IOException closed) {
            // Either end has gone.
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
