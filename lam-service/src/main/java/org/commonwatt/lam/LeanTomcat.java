package org.commonwatt.lam;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.nio.CharBuffer;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.connector.InputBuffer;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.startup.Tomcat;
import org.apache.coyote.AbstractProtocol;
import org.springframework.boot.tomcat.TomcatWebServer;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.stereotype.Component;
import org.springframework.util.ReflectionUtils;

/** Tomcat with buffers that fit a home's messages. Its usual ones take some 80 KB for each held poll. */
@Component
final class LeanTomcat extends TomcatServletWebServerFactory {
    private static final int SOCKET_READ_BYTES = 2048;
    private static final int SOCKET_WRITE_BYTES = 4096;

    /** Allocated for every connection, though no client of ours sends trailers. */
    private static final int TRAILER_BYTES = 256;

    /** Bodies are read and written as whole arrays of bytes, which pass these buffers by. */
    private static final int SERVLET_BUFFER_SIZE = 256;

    private final Seats seats;

    LeanTomcat(Seats seats) {
        this.seats = seats;
    }

    /** Spring has no way to choose the connector's class, so its own is replaced before it starts. */
    @Override
    protected TomcatWebServer getTomcatWebServer(Tomcat tomcat) {
        Connector lean = new LeanConnector(getProtocol());
        lean.setThrowOnFailure(true);
        tomcat.getService().removeConnector(tomcat.getConnector());
        tomcat.setConnector(lean);
        super.customizeConnector(lean);
        lean.setProperty("socket.appReadBufSize", Integer.toString(SOCKET_READ_BYTES));
        lean.setProperty("socket.appWriteBufSize", Integer.toString(SOCKET_WRITE_BYTES));
        lean.setProperty("maxTrailerSize", Integer.toString(TRAILER_BYTES));
        seats.limit((AbstractProtocol<?>) lean.getProtocolHandler(), lean.getSecure());
        return super.getTomcatWebServer(tomcat);
    }

    @Override
    protected void customizeConnector(Connector replaced) {
        // Only the connector that will run gets the settings.
    }

    private static final class LeanConnector extends Connector {
        /** Tomcat has no setting for the 16 KB behind {@code getReader}, which no route calls. */
        private static final Field READER_CHARS = requireNonNull(ReflectionUtils.findField(InputBuffer.class, "cb"));

        LeanConnector(String protocol) {
            super(protocol);
            ReflectionUtils.makeAccessible(READER_CHARS);
        }

        @Override
        public Request createRequest(org.apache.coyote.Request raw) {
            return new LeanRequest(this, raw);
        }

        @Override
        public Response createResponse(org.apache.coyote.Response raw) {
            return new Response(raw, SERVLET_BUFFER_SIZE);
        }
    }

    private static final class LeanRequest extends Request {
        LeanRequest(Connector connector, org.apache.coyote.Request raw) {
            super(connector, raw);
            ReflectionUtils.setField(
                    LeanConnector.READER_CHARS,
                    inputBuffer,
                    CharBuffer.allocate(SERVLET_BUFFER_SIZE).limit(0));
        }
    }
}
