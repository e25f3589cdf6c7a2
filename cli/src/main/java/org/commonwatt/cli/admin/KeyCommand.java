package org.commonwatt.cli.admin;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.keys.KeySpec;
import org.commonwatt.wam.keys.KeyView;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;

/** Both operators' commands for keys. */
@Command(
        name = "key",
        description = "Issue, list and revoke keys.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {KeyCommand.Issue.class, KeyCommand.Listing.class, KeyCommand.Revoke.class},
        footer = {"", "The guide is docs/market.md."})
public final class KeyCommand {
    private KeyCommand() {}

    /** The keys that the caller manages, revoked ones included. */
    static List<KeyView> all(WamApi wam) {
        return wam.items("/keys").stream()
                .map(key -> WamApi.as(key, KeyView.class))
                .toList();
    }

    private static String table(List<?> keys) {
        return TextTable.of(keys, "id", "role", "communities", "prosumers", "label", "createdAt", "revokedAt");
    }

    @Command(
            name = "issue",
            description = "Issue one key. It is shown or saved once, and cannot be had again.",
            footer = {
                "  commonwatt key issue viewer --label regulator",
                "  commonwatt key issue prosumer --prosumer m-012 --out m-012.key",
                "  commonwatt key issue node --community north --community south --out node.key"
            })
    static final class Issue extends AdminCommand {
        @Parameters(paramLabel = "ROLE", description = "One of: ${COMPLETION-CANDIDATES}.")
        private Role role;

        @Option(
                names = "--community",
                paramLabel = "ID",
                description = "Repeat it for several. Not needed if your key is for one community.")
        private List<String> communities = new ArrayList<>();

        @Option(
                names = "--prosumer",
                paramLabel = "ID",
                description = "Whom it bids for. Repeat it for a gateway, or leave it out for all members.")
        private List<String> prosumers = new ArrayList<>();

        @Option(names = "--label", paramLabel = "TEXT", description = "A reminder of who has it.")
        private @Nullable String label;

        @Option(
                names = "--out",
                paramLabel = "FILE",
                description = "Write it to this new file, in place of showing it.")
        private @Nullable Path out;

        @Override
        void run(WamApi wam) {
            if (role == Role.PROSUMER && prosumers.size() > 1) {
                throw new BadInputException(
                        "--prosumer", "a prosumer key is for one member; a gateway key can be for several");
            }
            boolean marketWide = role == Role.MARKET_OPERATOR || role == Role.VIEWER;
            List<String> scope = communities.isEmpty() && !marketWide ? List.of(community(wam, null)) : communities;
            try (KeyFiles files = KeyFiles.at(out == null ? Map.of() : Map.of("key", out))) {
                JsonNode issued = send(
                        wam,
                        "POST",
                        "/keys",
                        new KeySpec(role, label, scope, prosumers.isEmpty() ? null : prosumers),
                        places(Map.of("label", "--label", "communities", "--community", "prosumers", "--prosumer")));
                printKeys("Issued:", List.of(files.save("key", issued.at("/items/0"))));
            }
        }
    }

    @Command(
            name = "list",
            description = "List the keys that you manage, without their secrets.",
            footer = "  commonwatt key list")
    static final class Listing extends AdminCommand {
        @Override
        void run(WamApi wam) {
            List<JsonNode> keys = wam.items("/keys");
            print(keys, table(keys));
        }
    }

    @Command(
            name = "revoke",
            description = "Revoke a key: at once on the WAM, and on nodes with their next heartbeat.",
            footer = {"  commonwatt key revoke 17", "  commonwatt key revoke --prosumer m-012"})
    static final class Revoke extends AdminCommand {
        @Parameters(paramLabel = "ID", arity = "0..1", description = "The key's number in 'key list'.")
        private @Nullable Long id;

        @Option(
                names = "--prosumer",
                paramLabel = "ID",
                description = "Every prosumer key of this member. Gateway keys stay.")
        private @Nullable String prosumer;

        @Override
        void run(WamApi wam) {
            if ((id == null) == (prosumer == null)) {
                throw new BadInputException("key revoke", "give either a key's number or --prosumer");
            }
            List<Long> ids = id != null ? List.of(id) : ownKeys(wam, requireNonNull(prosumer));
            List<JsonNode> revoked = ids.stream()
                    .map(key -> wam.send("DELETE", "/keys/" + key, null))
                    .toList();
            print(revoked, table(revoked));
        }

        private static List<Long> ownKeys(WamApi wam, String member) {
            List<Long> ids = all(wam).stream()
                    .filter(key -> key.role() == Role.PROSUMER
                            && key.revokedAt() == null
                            && List.of(member).equals(key.prosumers()))
                    .map(KeyView::id)
                    .toList();
            if (ids.isEmpty()) {
                throw new BadInputException(
                        "--prosumer", "you manage no prosumer key in force for " + FaultList.quote(member));
            }
            return ids;
        }
    }
}
