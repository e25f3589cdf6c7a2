package org.commonwatt.cli.serve;

import java.io.PrintWriter;
import java.util.Map;
import org.commonwatt.cli.stack.Supervisor;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;

/** Runs one Spring service until a signal stops it, and then stops whatever was started for it. */
abstract class Server {
    /** Spring would report a failed start at length, before the command says it in one line. */
    private static final String[] QUIET = {
        "logging.level.org.springframework.boot.SpringApplication=off",
        "logging.level.org.springframework.boot.diagnostics=off",
        "logging.level.org.springframework.boot.web.server.servlet.context=error",
        "logging.register-shutdown-hook=false",
        "spring.main.log-startup-info=false"
    };

    private final Class<?> application;
    private final String configName;

    Server(Class<?> application, String configName) {
        this.application = application;
        this.configName = configName;
    }

    /** Where to listen if no option or setting says so. */
    abstract String defaultAddress(Environment settings);

    /** Checks the service's own settings and starts what it needs. Gives the properties that follow from that. */
    abstract Map<String, Object> prepare(Environment settings, Supervisor supervisor);

    abstract String announcement(ConfigurableApplicationContext context, String url);

    final void run(Map<String, @Nullable Object> given, PrintWriter out) {
        String[] arguments = given.entrySet().stream()
                .filter(entry -> entry.getValue() != null)
                .map(entry -> "--" + entry.getKey() + "=" + entry.getValue())
                .toArray(String[]::new);
        try (Supervisor supervisor = new Supervisor()) {
            try {
                ConfigurableApplicationContext context = new SpringApplicationBuilder(application)
                        .properties("spring.config.name=" + configName)
                        .properties(QUIET)
                        .registerShutdownHook(false)
                        .initializers(starting -> initialize(starting, supervisor))
                        .run(arguments);
                out.println(announcement(context, Listener.url(context.getEnvironment())));
                supervisor.stayUp();
            } catch (RuntimeException e) {
                if (!supervisor.signalled()) {
                    throw StartFailure.explain(e);
                }
            }
        }
    }

    /** Runs once the settings of every source are known, before anything has started. */
    private void initialize(ConfigurableApplicationContext context, Supervisor supervisor) {
        var settings = context.getEnvironment();
        if (settings.getProperty("server.address", "").isEmpty()) {
            settings.getPropertySources()
                    .addFirst(new MapPropertySource("address", Map.of("server.address", defaultAddress(settings))));
        }
        Listener.check(settings);
        TlsFiles.check(settings);
        settings.getPropertySources().addFirst(new MapPropertySource("prepared", prepare(settings, supervisor)));
        supervisor.stopFirst(context::close);
    }
}
