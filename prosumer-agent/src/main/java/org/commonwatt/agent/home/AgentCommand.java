package org.commonwatt.agent.home;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import org.commonwatt.market.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Runs a household's agent. It has a main class of its own, so that a home loads nothing of the services. */
@Command(
        name = "agent",
        sortOptions = false,
        description = "Bid for a home, or as a gateway for many, and print each outcome as a JSON line.",
        footer = {
            "",
            "Each option can be set in the environment: --key-file as COMMONWATT_KEY_FILE, HOME.json as COMMONWATT_HOME_FILE.",
            "",
            "Example:",
            "  commonwatt agent --node URL --key-file home.key --state state home.json"
        })
public final class AgentCommand implements Callable<Integer> {
    @Mixin
    private AgentOptions options = new AgentOptions();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Spec
    @SuppressWarnings("NullAway.Init") // Set by picocli.
    private CommandSpec spec;

    public static void main(String[] args) {
        System.setProperty("java.util.logging.SimpleFormatter.format", "%5$s%6$s%n");
        System.exit(new CommandLine(new AgentCommand())
                .setCommandName("commonwatt agent")
                .setOut(new PrintWriter(System.out, true, StandardCharsets.UTF_8))
                .setErr(new PrintWriter(System.err, true, StandardCharsets.UTF_8))
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, given) -> {
                    e.getCommandLine().getErr().println(e.getMessage() + "\nSee 'commonwatt agent --help'.");
                    return 2;
                })
                .execute(args));
    }

    /** Runs until the process is stopped or this thread is interrupted. */
    @Override
    public Integer call() {
        PrintWriter err = spec.commandLine().getErr();
        try {
            return new HomeRun(options, spec.commandLine().getOut(), err::println).run();
        } catch (BadInputException e) {
            e.faults().forEach(err::println);
            return 2;
        } catch (IOException e) {
            err.println(e.getMessage());
            return 1;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return 0;
        }
    }
}
