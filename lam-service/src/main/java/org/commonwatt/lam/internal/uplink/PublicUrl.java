package org.commonwatt.lam.internal.uplink;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.DatagramSocket;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.URI;
import org.commonwatt.lam.internal.config.NodeProperties;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;
import org.springframework.core.env.Environment;
import org.springframework.stereotype.Component;

/** The address that this node gives the WAM. It is found once, since the operator approves that very address. */
@Component
final class PublicUrl {
    private final NodeProperties properties;
    private final ServerProperties server;
    private final Environment environment;
    private String url;

    PublicUrl(NodeProperties properties, ServerProperties server, Environment environment) {
        this.properties = properties;
        this.server = server;
        this.environment = environment;
        this.url = properties.publicUrl();
    }

    synchronized String get() throws IOException {
        if (url.isEmpty()) {
            InetAddress bound = server.getAddress();
            InetAddress local = bound == null || bound.isAnyLocalAddress() ? towardWam() : bound;
            String host = local.getHostAddress().replaceAll("%.*", "");
            url = (Ssl.isEnabled(server.getSsl()) ? "https://" : "http://")
                    + (local instanceof Inet6Address ? "[" + host + "]" : host)
                    + ":" + environment.getRequiredProperty("local.server.port");
        }
        return url;
    }

    /** Loopback only if no replica is elsewhere. A replica whose name is unknown just now is passed over. */
    private InetAddress towardWam() throws IOException {
        InetAddress found = null;
        IOException failure = null;
        for (String wam : properties.wamUrls()) {
            try {
                found = toward(URI.create(wam));
                if (!found.isLoopbackAddress()) {
                    return found;
                }
            } catch (IOException e) {
                failure = e;
            }
        }
        if (failure != null) {
            throw failure;
        }
        return requireNonNull(found);
    }

    /** Connecting a datagram socket asks the routing table, and sends nothing. */
    @SuppressWarnings("AddressSelection") // The first address is the one that the HTTP client dials.
    private static InetAddress toward(URI wam) throws IOException {
        try (DatagramSocket socket = new DatagramSocket()) {
            socket.connect(InetAddress.getByName(wam.getHost()), wam.getPort() > 0 ? wam.getPort() : 443);
            return socket.getLocalAddress();
        }
    }
}
