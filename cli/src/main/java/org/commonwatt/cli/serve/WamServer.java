package org.commonwatt.cli.serve;

import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.cli.stack.StackException;
import org.commonwatt.cli.stack.Supervisor;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.WamApplication;
import org.commonwatt.wam.WamProperties;
import org.slf4j.LoggerFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.Environment;

/** The WAM, on the database that its settings name or else on an embedded one. */
final class WamServer extends Server {
    private static final String URL = "spring.datasource.url";
    private static final String USER = "spring.datasource.username";
    private static final String PASSWORD = "spring.datasource.password";

    WamServer() {
        super(WamApplication.class, "wam");
    }

    @Override
    String defaultAddress(Environment settings) {
        return Ports.LOOPBACK;
    }

    @Override
    Map<String, Object> prepare(Environment settings, Supervisor supervisor) {
        Path data = Path.of(settings.getProperty("commonwatt.data", "commonwatt-data"));
        if (Files.exists(data) && !Files.isDirectory(data)) {
            throw new BadInputException("--data", data + " is a file, and must be a folder");
        }
        String url = settings.getProperty(URL, "");
        if (!url.isEmpty()) {
            tryDatabase(url, settings);
            return Map.of();
        }
        Path folder = data.resolve("postgres");
        EmbeddedPostgres postgres = supervisor.keepPostgres(folder, LoggerFactory.getLogger(WamServer.class)::warn);
        return Map.of(
                URL,
                postgres.jdbcUrl(),
                USER,
                postgres.user(),
                PASSWORD,
                postgres.password(),
                "commonwatt.embedded-store",
                folder.toString());
    }

    @Override
    String announcement(ConfigurableApplicationContext context, String url) {
        return "The WAM is listening at " + url + ". The market operator's key is in "
                + context.getBean(WamProperties.class).operatorKeyPath();
    }

    private static void tryDatabase(String url, Environment settings) {
        if (!url.startsWith("jdbc:postgresql:") || url.replaceFirst("\\?.*", "").contains("@")) {
            throw new BadInputException(
                    "SPRING_DATASOURCE_URL",
                    "must look like jdbc:postgresql://HOST:5432/DATABASE, with the user in SPRING_DATASOURCE_USERNAME");
        }
        Properties login = new Properties();
        login.setProperty("loginTimeout", "15");
        Optional.ofNullable(settings.getProperty(USER)).ifPresent(user -> login.setProperty("user", user));
        Optional.ofNullable(settings.getProperty(PASSWORD))
                .ifPresent(password -> login.setProperty("password", password));
        try {
            DriverManager.getConnection(url, login).close();
        } catch (SQLException e) {
            // The query may hold a password.
            String shown = url.replaceFirst("\\?.*", "");
            String why = StartFailure.firstLine(e).replace(url, shown);
            // Refused logins, unknown databases and addresses that do not parse: a retry will not fix these.
            if (String.valueOf(e.getSQLState()).matches("28...|3D000|08004|99999")) {
                throw new BadInputException("The database at " + shown, why);
            }
            throw new StackException("Cannot reach the database at " + shown + ": " + why);
        }
    }
}
