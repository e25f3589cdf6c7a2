package org.commonwatt.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.commonwatt.cli.promises.Contract;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Walks every command. */
class CommandsTest {
    @Test
    void everyHelpPageHasAnExampleOfItsCommand() {
        assertThat(walk(Commonwatt.commands())).hasSizeGreaterThan(40).allSatisfy(command -> {
            String name = command.getCommandSpec().qualifiedName();
            assertThat(command.getCommandSpec().findOption("--help")).as(name).isNotNull();
            assertThat(command.getUsageMessage(CommandLine.Help.Ansi.OFF))
                    .as(name)
                    .containsPattern("(?s)Examples?:.*" + name);
        });
    }

    @Test
    void noCommandOrOptionIsLost() throws IOException {
        List<String> facts = new ArrayList<>();
        for (CommandLine command : walk(Commonwatt.commands()).toList()) {
            String name = command.getCommandSpec().qualifiedName();
            facts.add(name);
            for (OptionSpec option : command.getCommandSpec().options()) {
                for (String spelling : option.names()) {
                    describe(name, spelling + (option.arity().min() > 0 ? " VALUE" : ""), option, facts);
                }
            }
            for (PositionalParamSpec parameter : command.getCommandSpec().positionalParameters()) {
                describe(name, "argument " + (parameter.index().min() + 1), parameter, facts);
            }
        }
        Contract.hold(Path.of("src/test/resources/commands.txt"), facts);
    }

    @Test
    void completionKnowsNestedCommandsAndTheirOptions() {
        StringWriter out = new StringWriter();
        assertThat(Commonwatt.run(new PrintWriter(out), new PrintWriter(out), "completion"))
                .isZero();
        assertThat(out.toString()).contains("_picocli_commonwatt_audit_verify", "--public-key", "ZSH_VERSION");
    }

    private static void describe(String command, String name, ArgSpec argument, List<String> facts) {
        facts.add(command + " " + name);
        if (argument.required()) {
            facts.add(command + Contract.DEMANDS + name);
        }
        if (argument.completionCandidates() != null) {
            argument.completionCandidates()
                    .forEach(choice -> facts.add(command + " " + name + " = " + choice.toLowerCase(Locale.ROOT)));
        }
    }

    private static Stream<CommandLine> walk(CommandLine command) {
        return Stream.concat(
                Stream.of(command), command.getSubcommands().values().stream().flatMap(CommandsTest::walk));
    }
}
