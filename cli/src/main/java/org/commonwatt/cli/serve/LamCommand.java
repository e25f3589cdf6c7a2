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

/** Runs a community's node. */
@Command(
        name = "lam",
        description = "Run a community's node (LAM).",
        sortOptions = false,
        footer = {
            "",
            "It listens on port 8081: on 127.0.0.1 if that is where the WAM is, and else on every address. It keeps no files.",
            "",
            "Examples:",
            "  commonwatt lam --wam https://market.example.org --key-file node.key",
            "  commonwatt lam --wam http://127.0.0.1:8080 --key-file node.key --port 8082",
            "",
            "The guide is docs/community.md."
        })
public final class LamCommand implements Callable<Integer> {
    @Option(
            names = "--wam",
            paramLabel = "URL",
            description = "The WAM's address, or those of its replicas, separated by commas. Or COMMONWATT_WAM_URL.")
    private @Nullable String wam;

    @Option(
            names = "--key-file",
            paramLabel = "FILE",
            description = "Holds the node's key. Or COMMONWATT_KEY_FILE, or the key itself in COMMONWATT_KEY.")
    private @Nullable String keyFile;

    @Option(
            names = "--public-url",
            paramLabel = "URL",
            description =
                    "Where the WAM and agents reach this node. Or COMMONWATT_PUBLIC_URL. Default: the local address that reaches the WAM.")
    private @Nullable String publicUrl;

    @Mixin
    private ListenOptions listen;

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        Map<String, @Nullable Object> given = listen.properties();
        given.put("commonwatt.wam-url", wam);
        given.put("commonwatt.public-url", publicUrl);
        given.put("commonwatt.key-file", keyFile);
        if (keyFile != null) {
            given.put("commonwatt.key", "");
        }
        new LamServer().run(given, spec.commandLine().getOut());
        return ExitCode.DONE;
    }
}
