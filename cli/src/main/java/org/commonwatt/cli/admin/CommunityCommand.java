package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.commonwatt.table.FaultList;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.keys.KeySpec;
import org.commonwatt.wam.keys.KeyView;
import org.commonwatt.wam.registry.CommunitySpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** The market operator's commands for communities. */
@Command(
        name = "community",
        description = "Add, list and remove a running market's communities, and see how far a month is closed.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            CommunityCommand.Add.class,
            CommunityCommand.Listing.class,
            CommunityCommand.Remove.class,
            CommunityMonth.class
        },
        footer = {"", "The guide is docs/market.md."})
public final class CommunityCommand {
    private CommunityCommand() {}

    @Command(
            name = "add",
            description = {
                "Add a community, and issue its operator's key and a node key.",
                "One that exists keeps what is not named, and gets the keys that it lacks."
            },
            footer = {
                "  commonwatt community add north --bus 7 --keys-dir north-keys",
                "  commonwatt community add north --elasticity 0.0002"
            })
    static final class Add extends AdminCommand {
        @Parameters(paramLabel = "ID", description = "The community.")
        private String id;

        @Option(names = "--bus", paramLabel = "BUS", description = "Where it connects, in a market with lines.")
        private @Nullable String bus;

        @Option(
                names = "--elasticity",
                paramLabel = "A",
                description = "How far its price falls for each kW of export. Default: 0.00375 / members.")
        private @Nullable Double elasticity;

        @Option(
                names = "--keys-dir",
                paramLabel = "DIR",
                description = "Write community-operator.key and node.key here, in place of showing them.")
        private @Nullable Path keysDir;

        @Override
        void run(WamApi wam) {
            CommunitySpec before = wam.items("/communities").stream()
                    .filter(one -> one.get("id").asString().equals(id))
                    .findFirst()
                    .map(one -> new CommunitySpec(
                            id,
                            one.path("bus").asString(null),
                            one.path("fixedElasticity").asBoolean()
                                    ? one.get("elasticity").asDouble()
                                    : null))
                    .orElse(new CommunitySpec(id, null, null));
            List<KeyView> held = KeyCommand.all(wam).stream()
                    .filter(key -> key.revokedAt() == null && key.communities().contains(id))
                    .toList();
            List<Role> lacking = Stream.of(Role.COMMUNITY_OPERATOR, Role.NODE)
                    .filter(role -> held.stream().noneMatch(key -> key.role() == role))
                    .toList();
            try (KeyFiles files =
                    KeyFiles.in(keysDir, lacking.stream().map(Role::toString).toList())) {
                CommunitySpec spec = new CommunitySpec(
                        id, bus != null ? bus : before.bus(), elasticity != null ? elasticity : before.elasticity());
                send(
                        wam,
                        "POST",
                        "/communities",
                        Map.of("communities", List.of(spec)),
                        places(Map.of(
                                "communities[0]",
                                "ID",
                                "communities[0].bus",
                                "--bus",
                                "communities[0].elasticity",
                                "--elasticity")));
                List<JsonNode> keys = new ArrayList<>();
                try {
                    for (Role role : lacking) {
                        keys.add(files.save(
                                role.toString(),
                                wam.send("POST", "/keys", new KeySpec(role, null, List.of(id), null))
                                        .at("/items/0")));
                    }
                } finally {
                    // The first key must be shown even if asking for the second fails.
                    printKeys("Saved community " + FaultList.quote(id) + ".", keys);
                }
            }
        }
    }

    @Command(name = "list", description = "List the communities.", footer = "  commonwatt community list --json")
    static final class Listing extends AdminCommand {
        @Override
        void run(WamApi wam) {
            List<JsonNode> communities = wam.items("/communities");
            print(communities, TextTable.of(communities, "id", "bus", "members", "elasticity", "fixedElasticity"));
        }
    }

    @Command(
            name = "remove",
            description = "Remove a community and revoke its keys. Its history stays.",
            footer = "  commonwatt community remove north --with-members")
    static final class Remove extends AdminCommand {
        @Parameters(paramLabel = "ID", description = "The community.")
        private String id;

        @Option(names = "--with-members", description = "Remove its members too. Without this, it must have none.")
        private boolean withMembers;

        @Override
        void run(WamApi wam) {
            wam.send("DELETE", "/communities/" + WamApi.encode(id) + "?withMembers=" + withMembers, null);
            print(Map.of("removed", id), "Removed community " + FaultList.quote(id) + ".");
        }
    }
}
