package org.commonwatt.cli;

import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.commonwatt.agent.home.AgentCommand;
import org.commonwatt.cli.admin.AlertCommand;
import org.commonwatt.cli.admin.AuditCommand;
import org.commonwatt.cli.admin.ChargeCommand;
import org.commonwatt.cli.admin.CommunityCommand;
import org.commonwatt.cli.admin.InvoiceCommand;
import org.commonwatt.cli.admin.KeyCommand;
import org.commonwatt.cli.admin.MarketCommand;
import org.commonwatt.cli.admin.MemberCommand;
import org.commonwatt.cli.admin.MeterCommand;
import org.commonwatt.cli.admin.NodeCommand;
import org.commonwatt.cli.admin.PricesCommand;
import org.commonwatt.cli.admin.StatementCommand;
import org.commonwatt.cli.admin.TariffCommand;
import org.commonwatt.cli.admin.VatCommand;
import org.commonwatt.cli.bench.BenchCommand;
import org.commonwatt.cli.compare.CompareCommand;
import org.commonwatt.cli.demo.DemoCommand;
import org.commonwatt.cli.generate.ScenarioCommand;
import org.commonwatt.cli.grid.internal.GridCommand;
import org.commonwatt.cli.internal.CommandRunner;
import org.commonwatt.cli.serve.LamCommand;
import org.commonwatt.cli.serve.WamCommand;
import org.commonwatt.cli.settle.internal.SettleCommand;
import org.commonwatt.cli.store.StoreCommand;
import org.commonwatt.cli.study.StudyCommand;
import org.commonwatt.wire.CommonPool;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;

/**
 * The root command. Every start inspects every subcommand's class, so their fields and method signatures must not name
 * Spring or other heavy types.
 */
@Command(
        name = "commonwatt",
        description = "A two-layer energy sharing market.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            DemoCommand.class,
            AgentCommand.class,
            ClearCommand.class,
            SettleCommand.class,
            CompareCommand.class,
            StudyCommand.class,
            ScenarioCommand.class,
            GridCommand.class,
            WamCommand.class,
            LamCommand.class,
            MarketCommand.class,
            TariffCommand.class,
            PricesCommand.class,
            ChargeCommand.class,
            VatCommand.class,
            CommunityCommand.class,
            MemberCommand.class,
            MeterCommand.class,
            StatementCommand.class,
            InvoiceCommand.class,
            KeyCommand.class,
            NodeCommand.class,
            AlertCommand.class,
            AuditCommand.class,
            StoreCommand.class,
            BenchCommand.class,
            CompletionCommand.class,
            CommandLine.HelpCommand.class,
        },
        footer = {
            "",
            "Examples:",
            "  commonwatt demo",
            "  commonwatt clear my-scenario --out result",
            "  commonwatt help clear",
            "",
            "Exit codes: 0 done, 1 no clearing or a failed check, 2 bad input or usage."
        },
        mixinStandardHelpOptions = true,
        versionProvider = Commonwatt.Version.class)
public final class Commonwatt {
    private Commonwatt() {}

    public static void main(String[] args) {
        CommonPool.widen();
        System.exit(run(utf8(System.out), utf8(System.err), args));
    }

    /** Runs one command in this process, and returns its exit code. */
    public static int run(PrintWriter out, PrintWriter err, String... args) {
        return CommandRunner.run(commands(), out, err, args);
    }

    static CommandLine commands() {
        CommandLine root = new CommandLine(new Commonwatt());
        HelpPages.complete(root);
        return root;
    }

    /** Java 17 would print every id outside ASCII as question marks where no locale is set, as in a container. */
    private static PrintWriter utf8(OutputStream stream) {
        return new PrintWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8), true);
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Commonwatt.class.getPackage().getImplementationVersion();
            return new String[] {"commonwatt " + Objects.requireNonNullElse(version, "(not packaged)")};
        }
    }
}
