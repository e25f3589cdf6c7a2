package org.commonwatt.cli.stack;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedPostgresTest {
    @TempDir
    Path temp;

    @Test
    void isDurableAndClosedToStrangers() throws Exception {
        Path directory = temp.resolve("a path with spaces");
        try (var postgres = EmbeddedPostgres.start(directory)) {
            assertThat(query(postgres, "show server_version")).isEqualTo(PostgresBinaries.VERSION);
            assertThat(query(postgres, "show fsync")).isEqualTo("on");
            assertThat(query(postgres, "show synchronous_commit")).isEqualTo("on");
            assertThat(query(postgres, "show server_encoding")).isEqualTo("UTF8");
            assertThat(query(postgres, "show listen_addresses")).isEqualTo("127.0.0.1");
            assertThat(query(postgres, "show unix_socket_directories")).isEmpty();
            assertThat(query(postgres, "select string_agg(distinct auth_method, ',') from pg_hba_file_rules"))
                    .isEqualTo("scram-sha-256");
            assertThat(Files.getPosixFilePermissions(directory.resolve("password")))
                    .isEqualTo(PosixFilePermissions.fromString("rw-------"));
            assertThatThrownBy(() -> DriverManager.getConnection(postgres.jdbcUrl(), postgres.user(), "wrong"))
                    .hasMessageContaining("password authentication failed");
            assertThatThrownBy(() -> EmbeddedPostgres.start(directory))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining("in use by another");
        }
    }

    @Test
    void keepsWhatWasCommittedThroughAKillAndAStop() throws Exception {
        try (var postgres = EmbeddedPostgres.start(temp)) {
            query(postgres, "create table kept as select 'Zoë' as name");
            long killed = postgres.pid();
            try (Connection open = connect(postgres)) {
                postgres.kill();
                postgres.restart();
                assertThat(open.isValid(5)).isFalse();
            }
            assertThat(postgres.pid()).isNotEqualTo(killed);
            assertThat(query(postgres, "select name from kept")).isEqualTo("Zoë");
        }
        // As after a power cut, when the old server's id has gone to another program.
        Files.writeString(temp.resolve("data/postmaster.pid"), "1\n");
        try (var postgres = EmbeddedPostgres.start(temp)) {
            assertThat(query(postgres, "select name from kept")).isEqualTo("Zoë");
        }
        try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            assertThatThrownBy(() -> EmbeddedPostgres.start(temp, taken.getLocalPort()))
                    .hasMessageContaining("port " + taken.getLocalPort() + " is already in use");
        }
        Files.delete(temp.resolve("password"));
        assertThatThrownBy(() -> EmbeddedPostgres.start(temp)).hasMessageContaining("password: is missing");
    }

    @Test
    void rootNeedsNoUserNamespace() throws Exception {
        var fallback = PostgresAccount.UNPRIVILEGED;
        assumeTrue(PostgresAccount.currentUid() == 0 && Shell.succeeds(fallback.command(List.of("true"))));
        var forbidden = new PostgresAccount(List.of("false"), 0);

        assertThatThrownBy(() -> new EmbeddedPostgres(temp, Ports.free(), List.of(forbidden)).open())
                .hasMessageContaining("as a normal user");
        try (var postgres = new EmbeddedPostgres(temp, Ports.free(), List.of(forbidden, fallback)).open()) {
            query(postgres, "create table kept as select 7 as n");
        }
        try (var postgres = EmbeddedPostgres.start(temp)) {
            assertThat(query(postgres, "select n from kept")).isEqualTo("7");
        }
    }

    @Test
    void refusesADirectoryThatItCannotUse() throws IOException {
        Path file = Files.createFile(temp.resolve("file"));
        assertThatThrownBy(() -> EmbeddedPostgres.start(file)).hasMessageContaining("is not a directory");

        Files.createDirectory(temp.resolve("data"));
        assertThatThrownBy(() -> EmbeddedPostgres.start(temp)).hasMessageContaining("not a PostgreSQL data directory");

        Files.writeString(temp.resolve("data/PG_VERSION"), "14\n");
        assertThatThrownBy(() -> EmbeddedPostgres.start(temp)).hasMessageContaining("PostgreSQL 14");
    }

    @Test
    void hasBinariesForLinuxAndMacAndPointsOthersToAnExternalServer() {
        for (String os : List.of("Linux", "Mac OS X")) {
            for (String architecture : List.of("amd64", "aarch64")) {
                String archive = "/postgres-" + PostgresBinaries.platform(os, architecture) + ".txz";
                assertThat(getClass().getResource(archive)).as(archive).isNotNull();
            }
        }
        assertThatThrownBy(() -> PostgresBinaries.platform("Linux", "riscv64"))
                .hasMessageContainingAll("riscv64", "spring.datasource.url");
    }

    static String query(EmbeddedPostgres postgres, String sql) throws SQLException {
        try (Connection connection = connect(postgres);
                var statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                return "";
            }
            try (var rows = statement.getResultSet()) {
                assertThat(rows.next()).isTrue();
                return rows.getString(1);
            }
        }
    }

    private static Connection connect(EmbeddedPostgres postgres) throws SQLException {
        return DriverManager.getConnection(postgres.jdbcUrl(), postgres.user(), postgres.password());
    }
}
