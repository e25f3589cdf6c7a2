package org.commonwatt.lam.internal.tomcat;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.nio.CharBuffer;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.connector.InputBuffer;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.startup.Tomcat;
import org.apache.coyote.AbstractProtocol;
import org.commonwatt.lam.internal.agents.ConnectionLimiter;
import org.springframework.boot.tomcat.TomcatWebServer;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.stereotype.Component;
import org.springframework.util.ReflectionUtils;

/** Tomcat with buffers that fit a home's messages. The default ones take some 80 KB for each held poll. */
@Component
final class SmallBufferTomcatFactory extends TomcatServletWebServerFactory {
    private static final int SOCKET_READ_BYTES = 2048;
    private static final int SOCKET_WRITE_BYTES = 4096;

    /** Allocated for every connection, though no client of ours sends trailers. */
    private static final int TRAILER_BYTES = 256;

    /** Bodies are read and written as whole arrays of bytes, which bypass these buffers. */
    private static final int SERVLET_BUFFER_SIZE = 256;

    private final ConnectionLimiter connections;

    SmallBufferTomcatFactory(ConnectionLimiter connections) {
        this.connections = connections;
    }

    /** Spring has no way to choose the connector's class, so its own is replaced before it starts. */
    @Override
    protected TomcatWebServer getTomcatWebServer(Tomcat tomcat) {
        Connector connector = new SmallBufferConnector(getProtocol());
        connector.setThrowOnFailure(true);
        tomcat.getService().removeConnector(tomcat.getConnector());
        tomcat.setConnector(connector);
        super.customizeConnector(connector);
        connector.setProperty("socket.appReadBufSize", Integer.toString(SOCKET_READ_BYTES));
        connector.setProperty("socket.appWriteBufSize", Integer.toString(SOCKET_WRITE_BYTES));
        connector.setProperty("maxTrailerSize", Integer.toString(TRAILER_BYTES));
        connections.limit((AbstractProtocol<?>) connector.getProtocolHandler(), connector.getSecure());
        return super.getTomcatWebServer(tomcat);
    }

    @Override
    protected void customizeConnector(Connector replaced) {
        // Only the connector that will run gets the settings.
    }

    static final class SmallBufferConnector extends Connector {
        /** Tomcat has no setting for the 16 KB behind {@code getReader}, which no route calls. */
        private static final Field READER_CHARS = requireNonNull(ReflectionUtils.findField(InputBuffer.class, "cb"));

        SmallBufferConnector(String protocol) {
            super(protocol);
            ReflectionUtils.makeAccessible(READER_CHARS);
        }

        @Override
        public Request createRequest(org.apache.coyote.Request raw) {
            return new SmallBufferRequest(this, raw);
        }

        @Override
        public Response createResponse(org.apache.coyote.Response raw) {
            return new Response(raw, SERVLET_BUFFER_SIZE);
        }
    }

    private static final class SmallBufferRequest extends Request {
        SmallBufferRequest(Connector connector, org.apache.coyote.Request raw) {
            super(connector, raw);
            ReflectionUtils.setField(
                    SmallBufferConnector.READER_CHARS,
                    inputBuffer,
                    CharBuffer.allocate(SERVLET_BUFFER_SIZE).limit(0));
        }
    }
}
