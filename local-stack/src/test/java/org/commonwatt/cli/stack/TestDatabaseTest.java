package org.commonwatt.cli.stack;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.sql.SQLException;
import org.junit.jupiter.api.Test;

class TestDatabaseTest {
    @Test
    void eachDatabaseIsEmpty() throws SQLException {
        for (int i = 0; i < 2; i++) {
            try (var connection = TestDatabase.create().connect();
                    var statement = connection.createStatement()) {
                assertThatThrownBy(() -> statement.execute("select * from mark"))
                        .hasMessageContaining("not exist");
                statement.execute("create table mark (n int)");
            }
        }
    }
}
