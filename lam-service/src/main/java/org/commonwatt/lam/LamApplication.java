package org.commonwatt.lam;

import io.swagger.v3.oas.annotations.OpenAPIDefinition;
import io.swagger.v3.oas.annotations.enums.SecuritySchemeType;
import io.swagger.v3.oas.annotations.info.Info;
import io.swagger.v3.oas.annotations.security.SecurityRequirement;
import io.swagger.v3.oas.annotations.security.SecurityScheme;
import org.commonwatt.web.ProblemAdvice;
import org.commonwatt.web.StrictJsonConverter;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;

/** The LAM node. Its settings are {@code commonwatt.*}, as arguments, in the environment or in lam.properties. */
@SpringBootApplication(proxyBeanMethods = false)
@EnableConfigurationProperties(NodeProperties.class)
@Import({ProblemAdvice.class, StrictJsonConverter.class})
@OpenAPIDefinition(
        info = @Info(title = "Commonwatt LAM node", version = "1"),
        security = @SecurityRequirement(name = "key"))
@SecurityScheme(name = "key", type = SecuritySchemeType.HTTP, scheme = "bearer")
public final class LamApplication {
    private LamApplication() {}

    public static void main(String[] args) {
        start(args);
    }

    /** Returns once the node is listening. It is ready when the WAM has approved it and sent its roster. */
    public static ConfigurableApplicationContext start(String... args) {
        return new SpringApplicationBuilder(LamApplication.class)
                .properties("spring.config.name=lam")
                .run(args);
    }
}
