package org.commonwatt.cli.pilot;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** Stands in front of a loopback port, and keeps every byte that passes in either direction. */
final class Wiretap implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<ByteArrayOutputStream> streams = new CopyOnWriteArrayList<>();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();

    Wiretap(int port) throws IOException {
        inBackground(() -> {
            while (!listener.isClosed()) {
                Socket client = listener.accept();
                sockets.add(client);
                inBackground(() -> {
                    try (client;
                            Socket server = new Socket(InetAddress.getLoopbackAddress(), port)) {
                        inBackground(() -> copy(server, client));
                        return copy(client, server);
                    }
                });
            }
            return null;
        });
    }

    String url() {
        return "http://127.0.0.1:" + listener.getLocalPort();
    }

    /** With the size lines of chunked bodies taken out, since they can fall inside a number. */
    String heard() {
        return streams.stream()
                .map(stream -> stream.toString(StandardCharsets.UTF_8).replaceAll("\r\n[0-9a-f]+\r\n", ""))
                .collect(Collectors.joining("\n"));
    }

    private Void copy(Socket from, Socket to) throws IOException {
        ByteArrayOutputStream kept = new ByteArrayOutputStream();
        streams.add(kept);
        to.setTcpNoDelay(true);
        byte[] buffer = new byte[8192];
        for (int count = from.getInputStream().read(buffer);
                count > 0;
                count = from.getInputStream().read(buffer)) {
            kept.write(buffer, 0, count);
            to.getOutputStream().write(buffer, 0, count);
        }
        to.close();
        return null;
    }

    /** A task ends, with an exception that nobody needs, when its socket closes. */
    private static void inBackground(Callable<Void> task) {
        Thread thread = new Thread(new java.util.concurrent.FutureTask<>(task));
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
