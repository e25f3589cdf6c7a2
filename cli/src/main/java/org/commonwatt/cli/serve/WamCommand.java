package org.commonwatt.cli.serve;

import java.util.Map;
import java.util.concurrent.Callable;
import org.commonwatt.cli.internal.ExitCode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs the wide-area market. */
@Command(
        name = "wam",
        description = "Run the wide-area market (WAM).",
        sortOptions = false,
        footer = {
            "",
            "It listens on 127.0.0.1:8080 unless told otherwise. Its database is the one in SPRING_DATASOURCE_URL, _USERNAME and _PASSWORD, or else an embedded PostgreSQL in DIR/postgres.",
            "",
            "Examples:",
            "  commonwatt wam --data wam-data",
            "  commonwatt wam --bind 0.0.0.0 --tls-cert wam.crt --tls-key wam.pem",
            "",
            "The guide is docs/market.md."
        })
public final class WamCommand implements Callable<Integer> {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description =
                    "For the operator's key, the signing key and the embedded database. Or COMMONWATT_DATA. Default: commonwatt-data.")
    private @Nullable String data;

    @Mixin
    private ListenOptions listen;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        Map<String, @Nullable Object> given = listen.properties();
        given.put("commonwatt.data", data);
        new WamServer().run(given, spec.commandLine().getOut());
        return ExitCode.DONE;
    }
}
