package org.commonwatt.cli.scenario;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.market.Community;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.table.Column;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.Row;
import org.commonwatt.table.Spelling;
import org.jspecify.annotations.Nullable;

/** The communities of a scenario that is being read, and who has joined each so far. */
final class Roster {
    /** The community of members for whom none is named. */
    static final String ONLY_COMMUNITY = "all";

    private record Listed(
            String id, @Nullable String bus, @Nullable Double elasticity) {}

    private final List<Listed> listed = new ArrayList<>();
    private final Map<String, List<Prosumer>> members = new LinkedHashMap<>();
    private final Map<String, String> spellings = new HashMap<>();
    private boolean complete;
    private boolean open;

    /** Lists a community, and returns its index in the market. */
    int list(String id, @Nullable String bus, @Nullable Double elasticity) {
        listed.add(new Listed(id, bus, elasticity));
        members.putIfAbsent(id, new ArrayList<>());
        return listed.size() - 1;
    }

    /** Until this is called, an unknown id may be one whose row could not be read, and is not a fault. */
    void markComplete() {
        complete = true;
    }

    /** With no communities.csv, a community is listed when its first member joins. */
    static Roster open() {
        Roster roster = new Roster();
        roster.open = true;
        return roster;
    }

    boolean isOpen() {
        return open;
    }

    /** The listed community that a cell names, if it names one. */
    @Nullable
    String named(Row row, Column column) {
        String id = open ? requireNonNullElse(row.optionalText(column), ONLY_COMMUNITY) : row.text(column);
        if (open) {
            List<Fault> faults = new ArrayList<>();
            Ids.check(id, "", faults);
            String first = spellings.computeIfAbsent(Spelling.key(id), key -> id);
            if (!first.equals(id)) {
                faults.add(new Fault(
                        "",
                        FaultList.quote(id) + " looks like community " + FaultList.quote(first)
                                + "; spell them alike, or list both in communities.csv"));
            }
            faults.forEach(fault -> row.fault(column, fault.cause()));
            return faults.isEmpty() ? id : null;
        }
        if (members.containsKey(id)) {
            return id;
        }
        if (complete) {
            String hint = members.keySet().stream()
                    .filter(id::equalsIgnoreCase)
                    .findFirst()
                    .map(meant -> "; did you mean " + FaultList.quote(meant) + "?")
                    .orElse("");
            row.fault(column, "there is no community " + FaultList.quote(id) + " in communities.csv" + hint);
        }
        return null;
    }

    void join(String community, Prosumer prosumer) {
        if (!members.containsKey(community)) {
            list(community, null, null);
        }
        membersOf(community).add(prosumer);
    }

    List<Community> communities() {
        return listed.stream()
                .map(c -> new Community(
                        c.id(),
                        c.bus(),
                        c.elasticity() != null
                                ? c.elasticity()
                                : Community.defaultElasticity(membersOf(c.id()).size())))
                .toList();
    }

    Map<String, List<Prosumer>> members() {
        Map<String, List<Prosumer>> copy = new LinkedHashMap<>();
        members.forEach((community, prosumers) -> copy.put(community, List.copyOf(prosumers)));
        return Collections.unmodifiableMap(copy);
    }

    Set<String> defaultedElasticities() {
        return listed.stream()
                .filter(c -> c.elasticity() == null)
                .map(Listed::id)
                .collect(Collectors.toUnmodifiableSet());
    }

    private List<Prosumer> membersOf(String community) {
        return requireNonNull(members.get(community));
    }
}
