package org.commonwatt.lam;

import org.commonwatt.lam.internal.config.NodeProperties;
import org.commonwatt.web.ProblemAdvice;
import org.commonwatt.web.StrictJsonConverter;
import org.commonwatt.wire.CommonPool;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;

/** The LAM node. Its settings are {@code commonwatt.*}, as arguments, in the environment or in lam.properties. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableConfigurationProperties(NodeProperties.class)
@Import({ProblemAdvice.class, StrictJsonConverter.class})
public final class LamApplication {
    private LamApplication() {}

    public static void main(String[] args) {
        start(args);
    }

    /** Returns once the node is listening. It is ready when the WAM has approved it and sent its roster. */
    public static ConfigurableApplicationContext start(String... args) {
        CommonPool.widen();
        return new SpringApplicationBuilder(LamApplication.class)
                .properties("spring.config.name=lam")
                .run(args);
    }
}
