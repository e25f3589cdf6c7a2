package org.commonwatt.cli.serve;

import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.commonwatt.cli.admin.Credentials;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.cli.stack.Supervisor;
import org.commonwatt.lam.LamApplication;
import org.commonwatt.wire.HttpClients;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/** A node. It starts whether or not the WAM answers, and keeps calling it. */
final class LamServer extends Server {
    LamServer() {
        super(LamApplication.class, "lam");
    }

    /** A WAM on another machine could not call a node on loopback. */
    @Override
    String defaultAddress(Environment settings) {
        return wamUrls(settings).stream()
                        .allMatch(url -> URI.create(url).getHost().matches("localhost|127(\\.\\d+){3}|\\[::1]"))
                ? Ports.LOOPBACK
                : "0.0.0.0";
    }

    private static List<String> wamUrls(Environment settings) {
        return Arrays.stream(settings.getProperty("commonwatt.wam-url", "").split(",", -1))
                .map(url -> Credentials.wamUrl(url.strip()))
                .toList();
    }

    @Override
    Map<String, Object> prepare(Environment settings, Supervisor supervisor) {
        wamUrls(settings);
        Credentials.key(settings.getProperty("commonwatt.key-file"), settings.getProperty("commonwatt.key"));
        String publicUrl = settings.getProperty("commonwatt.public-url", "");
        if (!publicUrl.isEmpty()) {
            HttpClients.address(publicUrl, "--public-url");
        }
        return Map.of();
    }

    @Override
    String announcement(ConfigurableApplicationContext context, String url) {
        return "The node is listening at " + url + ". It takes part once the market operator has approved its address";
    }
}
