package org.commonwatt.wam;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.Map;
import org.commonwatt.cli.stack.ReadOnlyTwin;
import org.commonwatt.cli.stack.TestDatabase;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;

class MigrateOnPrimaryTest {
    @Test
    void theOwnerMigratesThePrimaryThoughAStandbyIsListedFirst(@TempDir Path folder) throws Exception {
        try (ReadOnlyTwin standby = new ReadOnlyTwin(TestDatabase.create(), folder.resolve("standby"))) {
            TestDatabase both = standby.listedFirst();
            FluentConfiguration flyway = Flyway.configure()
                    .dataSource(new SimpleDriverDataSource(
                            DriverManager.getDriver(both.jdbcUrl()), both.jdbcUrl(), both.user(), both.password()))
                    .placeholders(Map.of("runtime", both.user()))
                    .target("1");

            new MigrateOnPrimary().customize(flyway);

            assertThat(flyway.load().migrate().migrationsExecuted).isOne();
        }
    }
}
