package org.commonwatt.cli.admin;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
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

    @Option(
            names = "--tariff-from",
            paramLabel = "TIME",
            description = "When the tariff takes effect, or 'beginning'. Default: that for a new member, else now.")
    private @Nullable String tariffFrom;

    @Option(
            names = "--returning",
            description = "The household that last had this id moves here or comes back, and keeps its history.")
    private boolean returning;

    final void enrol(WamApi wam, String community, List<MemberSpec> members, Places places) {
        if (noKeys && keysDir != null) {
            throw new BadInputException("--keys-dir", "has no use with --no-keys");
        }
        if (tariffFrom != null && members.stream().allMatch(member -> member.tariff() == null)) {
            throw new BadInputException("--tariff-from", "has no use, since no tariff is named");
        }
        places.put("tariffFrom", "--tariff-from");
        places.put("returning", "--returning");
        Map<String, Object> request = new HashMap<>(Map.of("members", members));
        if (tariffFrom != null) {
            request.put(
                    "tariffFrom", StartTime.of(tariffFrom, rules(wam).profile().zone(), "--tariff-from"));
        }
        if (returning) {
            request.put("returning", true);
        }
        List<String> keyless = noKeys ? List.of() : keyless(wam, community, members);
        try (KeyFiles files = KeyFiles.in(keysDir, keyless)) {
            JsonNode saved = send(wam, "POST", path(community), request, places);
            int added = saved.get("added").size();
            noteTariffs(saved.path("tariffs").valueStream().toList());
            warnOfNoCap(members);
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

    /** One line for each time from which tariffs hold. */
    private void noteTariffs(List<JsonNode> assignments) {
        assignments.stream()
                .collect(Collectors.groupingBy(one -> one.get("from").asString(), TreeMap::new, Collectors.toList()))
                .values()
                .forEach(same -> note(MemberTariff.text(same.get(0))
                        + (same.size() > 1 ? ", and " + (same.size() - 1) + " more have theirs from then." : ".")));
    }

    private void warnOfNoCap(List<MemberSpec> members) {
        List<MemberSpec> uncapped =
                members.stream().filter(member -> member.maxShareKw() == null).toList();
        if (!uncapped.isEmpty()) {
            note("Warning: no cap for " + FaultList.quote(uncapped.get(0).id())
                    + (uncapped.size() > 1 ? " and " + (uncapped.size() - 1) + " more" : "")
                    + ". Without one, a faulty bid of any size can move everyone's price. Give each member its"
                    + " connection's rating, as --max-share or max_share_kw.");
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
