package org.commonwatt.cli.stack;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.BitSet;
import org.commonwatt.market.BadInputException;

/** TCP ports on the loopback address. */
public final class Ports {
    public static final String LOOPBACK = "127.0.0.1";

    private static final int MAX_PORT = 65_535;
    private static final int MAX_TRIES = 100;
    // A child binds its port seconds after we choose it, and until then the system may offer it again.
    private static final BitSet HANDED_OUT = new BitSet();

    private Ports() {}

    /** A port that is free now and that this process has not been given before. */
    public static synchronized int free() {
        try {
            for (int i = 0; i < MAX_TRIES; i++) {
                int port = probe(0);
                if (!HANDED_OUT.get(port)) {
                    HANDED_OUT.set(port);
                    return port;
                }
            }
        } catch (IOException e) {
            throw new StackException("Cannot listen on " + LOOPBACK, e);
        }
        throw new StackException("There is no free port on " + LOOPBACK);
    }

    /**
     * Returns the port if a server can listen on it.
     *
     * @param place where the user chose the port, such as {@code --port}
     * @throws BadInputException if the port is out of range, in use or forbidden
     */
    public static synchronized int requireFree(String place, int port) {
        if (port < 1 || port > MAX_PORT) {
            throw new BadInputException(place, port + " is not a port; choose one from 1 to " + MAX_PORT);
        }
        try {
            HANDED_OUT.set(probe(port));
            return port;
        } catch (IOException e) {
            throw new BadInputException(
                    place,
                    String.valueOf(e.getMessage()).contains("in use")
                            ? "port " + port + " is already in use; stop the program that has it or choose another"
                            : "cannot listen on port " + port + " (" + e.getMessage() + "); choose another");
        }
    }

    @SuppressWarnings("AddressSelection") // A literal address, not a name that could have several.
    private static int probe(int port) throws IOException {
        try (var socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(new InetSocketAddress(LOOPBACK, port));
            return socket.getLocalPort();
        }
    }
}
