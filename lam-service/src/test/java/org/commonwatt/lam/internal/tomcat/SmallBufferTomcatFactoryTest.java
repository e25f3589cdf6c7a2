package org.commonwatt.lam.internal.tomcat;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.CharBuffer;
import org.apache.catalina.connector.Connector;
import org.commonwatt.lam.internal.tomcat.SmallBufferTomcatFactory.SmallBufferConnector;
import org.junit.jupiter.api.Test;

/** The factory sets a private field of Tomcat's, which any upgrade may rename, retype or remove. */
class SmallBufferTomcatFactoryTest {
    private static final String PROTOCOL = SmallBufferTomcatFactory.DEFAULT_PROTOCOL;

    private static void assertReaderBuffer(Connector connector, int capacity) {
        assertThat(connector.createRequest(new org.apache.coyote.Request()))
                .extracting("inputBuffer.cb")
                .isInstanceOfSatisfying(CharBuffer.class, buffer -> {
                    assertThat(buffer.capacity()).isEqualTo(capacity);
                    assertThat(buffer.remaining()).isZero();
                });
    }

    @Test
    void tomcatStillAllocatesALargeReaderBufferInTheReflectedField() {
        assertReaderBuffer(new Connector(PROTOCOL), 8192);
    }

    @Test
    void ourRequestsHaveASmallOneInstead() {
        assertReaderBuffer(new SmallBufferConnector(PROTOCOL), 256);
    }
}
