package org.commonwatt.cli.grid.internal;

import picocli.CommandLine.Command;

/** The commands on a grid file. */
@Command(
        name = "grid",
        description = "Work with a network operator's grid file.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = FlowCommand.class)
public final class GridCommand {}
