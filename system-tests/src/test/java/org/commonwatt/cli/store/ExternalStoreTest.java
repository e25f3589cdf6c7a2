package org.commonwatt.cli.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.sql.Connection;
import java.util.HashMap;
import java.util.Map;
import org.commonwatt.cli.stack.ReadOnlyTwin;
import org.commonwatt.cli.stack.TestDatabase;
import org.commonwatt.market.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExternalStoreTest {
    private final TestDatabase primary = TestDatabase.create();

    @Test
    void thePrimaryIsFoundBehindAStandbyAndAStandbyAloneIsNamed(@TempDir Path folder) throws Exception {
        try (ReadOnlyTwin standby = new ReadOnlyTwin(primary, folder.resolve("standby"))) {
            ExternalStore both = ExternalStore.of(standby.listedFirst().environment());
            both.migrate("2");
            // A backup reads from there too, since a standby may lag.
            try (Connection database = both.connect()) {
                assertThat(Snapshot.of(database).version()).isEqualTo(2);
            }

            assertThatThrownBy(() ->
                            ExternalStore.of(standby.alone().environment()).migrate("latest"))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll(ExternalStore.URL, "standby");
        }
    }

    @Test
    void aBackupUnderTheWamsRoleNamesTheOwnersVariables() throws Exception {
        try (Connection admin = primary.connect()) {
            Sql.execute(admin, "create role backup_wam login password 'secret'");
        }
        Map<String, String> variables = new HashMap<>(primary.environment());
        variables.putAll(Map.of("SPRING_DATASOURCE_USERNAME", "backup_wam", "SPRING_DATASOURCE_PASSWORD", "secret"));
        ExternalStore asTheWam = ExternalStore.of(variables);
        new ExternalStore(ExternalStore.of(primary.environment()).owner(), "backup_wam").migrate("latest");

        try (Connection database = asTheWam.connect()) {
            assertThatThrownBy(() -> Snapshot.of(database))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll("backup_wam", "SPRING_FLYWAY_USER");
        }
    }
}
