package org.commonwatt.cli.serve;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.springframework.core.env.Environment;

/** The address and port of a service. They are tried first, since the web server opens them last of all. */
final class Listener {
    private Listener() {}

    @SuppressWarnings("AddressSelection") // The first address of a name is the one that the web server takes.
    static void check(Environment settings) {
        String port = settings.getProperty("server.port", "").strip();
        if (!port.matches("\\d{1,5}") || Integer.parseInt(port) > 65_535) {
            throw new BadInputException(
                    "--port or SERVER_PORT", "'" + port + "' is not a port; choose one from 0 to 65535");
        }
        String address = settings.getRequiredProperty("server.address");
        try (ServerSocket socket = new ServerSocket()) {
            socket.setReuseAddress(true);
            socket.bind(new InetSocketAddress(InetAddress.getByName(address), Integer.parseInt(port)));
        } catch (IOException e) {
            if (String.valueOf(e.getMessage()).contains("in use")) {
                throw inUse(Integer.parseInt(port));
            }
            throw new BadInputException(
                    "--bind and --port", "cannot listen on " + address + ", port " + port + ": " + e.getMessage());
        }
    }

    static BadInputException inUse(int port) {
        return new BadInputException(
                "--port", "port " + port + " is already in use; stop the program that has it or choose another");
    }

    static String url(Environment settings) {
        String address = settings.getRequiredProperty("server.address");
        boolean tls = settings.getProperty(
                "server.ssl.enabled",
                Boolean.class,
                Stream.of("certificate", "key-store", "bundle")
                        .anyMatch(name -> settings.containsProperty("server.ssl." + name)));
        return (tls ? "https://" : "http://") + (address.matches("[^\\[]*:.*") ? "[" + address + "]" : address) + ":"
                + settings.getProperty("local.server.port");
    }
}
