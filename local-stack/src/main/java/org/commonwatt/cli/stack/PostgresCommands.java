package org.commonwatt.cli.stack;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The command lines of {@code initdb} and {@code postgres}. Settings given here outrank any configuration file. */
record PostgresCommands(Path bin, PostgresAccount account, PostgresDirectory directory) {
    static final String USER = "commonwatt";

    /** A fast shutdown. TERM would wait for every client to leave. */
    static final String STOP_SIGNAL = "INT";

    ProcessBuilder initdb(Path into) {
        return builder(
                "initdb",
                "--pgdata=" + into,
                "--username=" + USER,
                "--pwfile=" + directory.passwordFile(),
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C",
                "--data-checksums",
                "--no-instructions");
    }

    ProcessBuilder postgres(int port) {
        return builder(
                "postgres",
                "-D",
                directory.data().toString(),
                "--cluster_name=commonwatt",
                "--port=" + port,
                "--listen_addresses=" + Ports.LOOPBACK,
                "--unix_socket_directories=",
                "--fsync=on",
                "--synchronous_commit=on",
                "--full_page_writes=on",
                "--log_checkpoints=off");
    }

    private ProcessBuilder builder(String program, String... arguments) {
        var command = new ArrayList<>(List.of(bin.resolve(program).toString()));
        command.addAll(List.of(arguments));
        var wrapped = new ArrayList<>(ParentWatchdog.wrap(account.command(command), STOP_SIGNAL));
        // PostgreSQL handles SIGINT itself, so only its own session keeps Ctrl-C from stopping it before its clients.
        if (Shell.succeeds(List.of("setsid", "true"))) {
            wrapped.add(0, "setsid");
        }
        var builder = new ProcessBuilder(wrapped).directory(directory.root().toFile());
        builder.environment().keySet().removeIf(name -> name.startsWith("PG"));
        builder.environment().put("LC_ALL", "C");
        // A given zone also spares initdb a search through all of them.
        builder.environment().put("TZ", "UTC");
        return builder;
    }
}
