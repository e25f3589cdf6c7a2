package org.commonwatt.cli;

import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives every command --help, and gives a group of commands the first example of each. */
final class HelpPages {
    private HelpPages() {}

    static void complete(CommandLine command) {
        CommandSpec spec = command.getCommandSpec();
        if (spec.findOption("--help") == null) {
            spec.addOption(OptionSpec.builder("-h", "--help")
                    .usageHelp(true)
                    .description("Show this help.")
                    .build());
        }
        command.getSubcommands().values().forEach(HelpPages::complete);
        if (spec.helpCommand()) {
            spec.usageMessage().footer("", "Example:", "  commonwatt help clear");
        } else if (!command.getSubcommands().isEmpty()
                && examples(command).findAny().isEmpty()) {
            Stream<String> borrowed = command.getSubcommands().values().stream()
                    .distinct()
                    .flatMap(one -> examples(one).limit(1));
            List<String> footer = Stream.of(
                            Stream.of("", "Examples:"),
                            borrowed,
                            Stream.of(spec.usageMessage().footer()))
                    .flatMap(lines -> lines)
                    .toList();
            spec.usageMessage().footer(footer.toArray(String[]::new));
        }
    }

    /** The command's examples that fit on one line. */
    private static Stream<String> examples(CommandLine command) {
        String start = "  " + command.getCommandSpec().qualifiedName();
        return Stream.of(command.getCommandSpec().usageMessage().footer())
                .filter(line -> line.startsWith(start) && !line.endsWith("\\"));
    }
}
