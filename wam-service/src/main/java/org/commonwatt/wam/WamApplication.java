package org.commonwatt.wam;

import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import org.apache.catalina.connector.Connector;
import org.commonwatt.web.ProblemAdvice;
import org.commonwatt.web.StrictJsonConverter;
import org.commonwatt.web.internal.RequestTimes;
import org.commonwatt.wire.CommonPool;
import org.commonwatt.wire.Json;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import tools.jackson.databind.json.JsonMapper;

/** Starts a WAM. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableConfigurationProperties(WamProperties.class)
@Import({ProblemAdvice.class, RequestTimes.class, StrictJsonConverter.class})
public class WamApplication {
    public static void main(String[] args) {
        start(args);
    }

    /** Takes Spring Boot's arguments, such as {@code --server.port=0}. Closing the context stops the WAM. */
    public static ConfigurableApplicationContext start(String... args) {
        CommonPool.widen();
        return new SpringApplicationBuilder(WamApplication.class)
                .properties("spring.config.name=wam")
                .run(args);
    }

    /** Ticks in microseconds, which is what PostgreSQL keeps. */
    @Bean
    @ConditionalOnMissingBean
    Clock clock() {
        return Clock.tick(Clock.systemUTC(), Duration.of(1, ChronoUnit.MICROS));
    }

    @Bean
    JsonMapper jsonMapper() {
        return Json.mapper();
    }

    /** Ids are any text, so a path segment may hold an encoded slash. */
    @Bean
    TomcatConnectorCustomizer slashesInIds() {
        return (Connector connector) -> {
            connector.setEncodedSolidusHandling("passthrough");
            connector.setEncodedReverseSolidusHandling("passthrough");
        };
    }
}
