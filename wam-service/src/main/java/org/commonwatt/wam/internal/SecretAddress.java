package org.commonwatt.wam.internal;

import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;
import java.util.Objects;
import org.commonwatt.market.BadInputException;

/** An outside address, whose user, path or query may be a token. Only its {@link #origin} is ever shown. */
public final class SecretAddress {
    private static final int MAX_LENGTH = 4096;

    private final URI uri;

    private SecretAddress(URI uri) {
        this.uri = uri;
    }

    /** A refusal neither quotes the text nor has a cause that does. */
    public static SecretAddress of(String text, String place) {
        URI uri;
        try {
            uri = new URI(text);
        } catch (URISyntaxException e) {
            throw new BadInputException(
                    place, "is not an address: character " + (e.getIndex() + 1) + " cannot stand there");
        }
        if (!("http".equals(uri.getScheme()) || "https".equals(uri.getScheme()))
                || uri.getHost() == null
                || uri.getPort() > 65535
                || text.length() > MAX_LENGTH) {
            throw new BadInputException(
                    place, "must start with https:// or http:// and a host, and have at most 4096 characters");
        }
        return new SecretAddress(uri);
    }

    /** The scheme, host and port. */
    public String origin() {
        int usualPort = uri.getScheme().equals("https") ? 443 : 80;
        return uri.getScheme() + "://" + uri.getHost().toLowerCase(Locale.ROOT)
                + (uri.getPort() < 0 || uri.getPort() == usualPort ? "" : ":" + uri.getPort());
    }

    /** Where a link in this address's answer leads. Another origin is refused: nobody chose to call it. */
    public SecretAddress resolve(String link, String place) {
        String path = link.startsWith("?") ? uri.getRawPath() + link : link;
        SecretAddress next = of(path.startsWith("/") ? origin() + path : path, place);
        if (!next.origin().equals(origin())) {
            throw new BadInputException(place, "is on another server, which is not called");
        }
        String user = uri.getRawUserInfo() == null ? "" : uri.getRawUserInfo() + "@";
        return of(origin().replace("://", "://" + user) + next.target(), place);
    }

    /** A user and password go as basic authentication. */
    public HttpRequest.Builder request() {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(origin() + target())).header("User-Agent", "Commonwatt");
        String user = uri.getUserInfo();
        if (user != null) {
            byte[] pair = (user.contains(":") ? user : user + ":").getBytes(StandardCharsets.UTF_8);
            request.header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair));
        }
        return request;
    }

    private String target() {
        return Objects.toString(uri.getRawPath(), "") + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery());
    }

    @Override
    public String toString() {
        return origin();
    }
}
