package org.commonwatt.cli.internal;

import java.io.PrintWriter;
import java.io.UncheckedIOException;
import org.commonwatt.cli.stack.StackException;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wire.RefusedException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.UnmatchedArgumentException;

/** Runs a command in this process, and turns its failures into messages and exit codes. */
public final class CommandRunner {
    private CommandRunner() {}

    public static int run(CommandLine command, PrintWriter out, PrintWriter err, String... args) {
        try {
            return command.setOut(out)
                    .setErr(err)
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setParameterExceptionHandler((e, given) -> misused(e))
                    .setExecutionExceptionHandler(CommandRunner::failed)
                    .execute(args);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int misused(ParameterException e) {
        CommandLine command = e.getCommandLine();
        PrintWriter err = command.getErr();
        err.println(e.getMessage());
        UnmatchedArgumentException.printSuggestions(e, err);
        if (command.getSubcommands().isEmpty()) {
            err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        } else {
            command.usage(err);
        }
        return ExitCode.BAD_INPUT;
    }

    /** Reports bad input and failures of the environment. Any other exception is a bug, and keeps its stack trace. */
    private static int failed(Exception e, CommandLine command, ParseResult parsed) throws Exception {
        if (e instanceof BadInputException bad) {
            bad.faults().forEach(command.getErr()::println);
            return ExitCode.BAD_INPUT;
        }
        if (e instanceof RefusedException refused) {
            command.getErr()
                    .println(
                            refused.faults().isEmpty() || refused.status() != 400
                                    ? refused.getMessage()
                                    : "The WAM refused this:");
            refused.faults().forEach(command.getErr()::println);
            return refused.status() < 500 ? ExitCode.BAD_INPUT : ExitCode.FAILED;
        }
        if (e instanceof StackException || e instanceof UncheckedIOException) {
            command.getErr().println(e.getMessage());
            return ExitCode.FAILED;
        }
        throw e;
    }
}
