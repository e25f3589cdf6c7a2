package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.cli.scenario.Places;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.keys.KeySpec;
import org.commonwatt.wam.keys.KeyView;
import org.commonwatt.wam.registry.MemberSpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** Saves members and issues their keys. */
abstract class MemberEnrolment extends MemberCommand.InCommunity {
    @Option(
            names = "--keys-dir",
            paramLabel = "DIR",
            description = "Write each new key to DIR/ID.key, in place of showing it.")
    private @Nullable Path keysDir;

    @Option(names = "--no-keys", description = "Issue no keys: for members behind a gateway.")
    private boolean noKeys;

    final void enrol(WamApi wam, String community, List<MemberSpec> members, Places places) {
        if (noKeys && keysDir != null) {
            throw new BadInputException("--keys-dir", "has no use with --no-keys");
        }
        List<String> keyless = noKeys ? List.of() : keyless(wam, community, members);
        try (KeyFiles files = KeyFiles.in(keysDir, keyless)) {
            int added = send(wam, "POST", path(community), Map.of("members", members), places)
                    .get("added")
                    .size();
            List<JsonNode> keys = keyless.isEmpty()
                    ? List.of()
                    : wam.send("POST", "/keys", new KeySpec(Role.PROSUMER, null, List.of(community), keyless))
                            .get("items")
                            .valueStream()
                            .map(key -> files.save(key.at("/prosumers/0").asString(), key))
                            .toList();
            printKeys(
                    "Members of " + FaultList.quote(community) + ": " + added + " added, " + (members.size() - added)
                            + " updated.",
                    keys);
        }
    }

    /**
     * New members, and those for whom no key was ever issued, so that a repeat finishes a run that broke off. A revoked
     * key is not replaced: somebody meant to shut it out.
     */
    private static List<String> keyless(WamApi wam, String community, List<MemberSpec> members) {
        Set<String> served = wam.items(path(community)).stream()
                .map(member -> member.get("id").asString())
                .collect(Collectors.toCollection(HashSet::new));
        List<KeyView> keys = KeyCommand.all(wam).stream()
                .filter(key -> key.communities().contains(community))
                .toList();
        if (keys.stream()
                .noneMatch(key -> key.role() == Role.GATEWAY && key.prosumers() == null && key.revokedAt() == null)) {
            served.retainAll(keys.stream()
                    .flatMap(key -> Objects.requireNonNullElse(key.prosumers(), List.<String>of()).stream())
                    .collect(Collectors.toSet()));
        }
        return members.stream()
                .map(MemberSpec::id)
                .filter(id -> !served.contains(id))
                .distinct()
                .toList();
    }
}
