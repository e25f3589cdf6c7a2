package org.commonwatt.wam;

import java.util.Properties;
import org.flywaydb.core.api.configuration.FluentConfiguration;
import org.springframework.boot.flyway.autoconfigure.FlywayConfigurationCustomizer;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;
import org.springframework.stereotype.Component;

/** The owner's connections bypass the pool and its settings, and would go to the first server listed, a standby too. */
@Component
class MigrateOnPrimary implements FlywayConfigurationCustomizer {
    @Override
    public void customize(FluentConfiguration flyway) {
        if (flyway.getDataSource() instanceof SimpleDriverDataSource owner) {
            Properties settings = new Properties();
            settings.setProperty("targetServerType", "preferPrimary");
            owner.setConnectionProperties(settings);
        }
    }
}
