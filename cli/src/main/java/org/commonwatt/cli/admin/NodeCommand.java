package org.commonwatt.cli.admin;

import java.time.Duration;
import java.util.List;
import org.commonwatt.market.BadInputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** The commands for nodes' addresses. */
@Command(
        name = "node",
        description = "List, approve and remove the communities' nodes.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {NodeCommand.Listing.class, NodeCommand.Approve.class, NodeCommand.Remove.class},
        footer = {"", "The guide is docs/market.md."})
public final class NodeCommand {
    private NodeCommand() {}

    /** Two keys may claim one address, and approving the wrong claim would hand it to a stranger. */
    private static JsonNode find(WamApi wam, String name, Duration patience) {
        List<JsonNode> found = Polling.until(
                patience,
                () -> wam.items("/nodes").stream()
                        .filter(node -> node.get("id").asString().equals(name)
                                || node.get("url").asString().equals(name.replaceAll("/+$", "")))
                        .toList(),
                nodes -> !nodes.isEmpty());
        if (found.size() != 1) {
            throw new BadInputException(
                    name,
                    found.isEmpty()
                            ? "no such node has called the WAM; see 'commonwatt node list'"
                            : found.size()
                                    + " nodes claim this address; name one by its number in 'commonwatt node list'");
        }
        return found.get(0);
    }

    private static String describe(JsonNode node) {
        return "node " + node.get("id") + " at " + TextTable.cell(node.get("url")) + ", for "
                + TextTable.cell(node.get("communities"));
    }

    @Command(
            name = "list",
            description = "List the nodes, with those that await approval.",
            footer = "  commonwatt node list")
    static final class Listing extends AdminCommand {
        @Override
        void run(WamApi wam) {
            List<JsonNode> nodes = wam.items("/nodes");
            print(
                    nodes,
                    TextTable.of(
                            nodes, "id", "url", "key", "approved", "alive", "connected", "communities", "running"));
        }
    }

    @Command(
            name = "approve",
            description = "Approve a node's address. The WAM calls no other.",
            footer = {
                "  commonwatt node approve 3",
                "  commonwatt node approve https://north.example.org:8081 --wait 60"
            })
    static final class Approve extends AdminCommand {
        @Parameters(paramLabel = "NODE", description = "Its number or its address.")
        private String name;

        @Option(
                names = "--wait",
                paramLabel = "SECONDS",
                description = "How long to wait for a node that is still starting.")
        private int waitSeconds;

        @Override
        void run(WamApi wam) {
            JsonNode node = find(wam, name, Duration.ofSeconds(waitSeconds));
            print(wam.send("POST", "/nodes/" + node.get("id") + "/approve", null), "Approved " + describe(node) + ".");
        }
    }

    @Command(
            name = "remove",
            description = "Forget a node. If it still runs, it comes back awaiting approval.",
            footer = "  commonwatt node remove 3")
    static final class Remove extends AdminCommand {
        @Parameters(paramLabel = "NODE", description = "Its number or its address.")
        private String name;

        @Override
        void run(WamApi wam) {
            JsonNode node = find(wam, name, Duration.ZERO);
            print(wam.send("DELETE", "/nodes/" + node.get("id"), null), "Removed " + describe(node) + ".");
        }
    }
}
