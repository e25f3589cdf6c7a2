package org.commonwatt.cli.demo;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.cli.admin.MarketLoad;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.internal.ScenarioPrices;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.keys.KeySpec;
import org.commonwatt.wam.registry.LimitPlan;
import org.commonwatt.wam.registry.MemberSpec;
import org.commonwatt.wam.registry.Network;
import org.commonwatt.wam.registry.Schedule;
import tools.jackson.databind.JsonNode;

/** Makes the WAM's registry that of a scenario, through the same routes that operators use. History is left alone. */
public final class DemoEnrolment {
    static final int REHEARSAL_SECONDS = 15;

    private static final String LABEL = "demo";
    private static final String LINK_LABEL = "demo link";

    /** Generous, since every process starts cold at once and nobody in a demo is ever silent. */
    private static final long BID_TIMEOUT_MILLIS = 30_000;

    private static final int WINDOW_SECONDS = 1800;

    private final WamApi wam;
    private final Scenario scenario;

    public DemoEnrolment(WamApi wam, Scenario scenario) {
        this.wam = wam;
        this.scenario = scenario;
    }

    /** Refuses, before anything starts, what a live market cannot take. */
    static void check(Scenario scenario) {

        if (scenario.intervalMinutes() < 5 || scenario.intervalMinutes() > 60) {
            throw new BadInputException(
                    "market.json, intervalMinutes",
                    "a live market's intervals last 5 to 60 minutes, not " + scenario.intervalMinutes()
                            + "; 'commonwatt clear' takes any length");
        }
    }

    public void enrolCommunities(Settings settings) {
        wam.send("POST", "/market/pause", null);
        wam.send("PUT", "/market/schedule", new Schedule(scenario.intervalMinutes(), WINDOW_SECONDS, 0, null));
        forgetEarlierRun();
        wam.send("PUT", "/market", MarketLoad.setup(scenario, settings, BID_TIMEOUT_MILLIS));
    }

    private void forgetEarlierRun() {
        for (JsonNode key : wam.items("/keys")) {
            if (LINK_LABEL.equals(key.path("label").asString("")) && !key.hasNonNull("revokedAt")) {
                wam.send("DELETE", "/keys/" + key.get("id").asLong(), null);
            }
        }
        wam.send("PUT", "/market/limits", new LimitPlan(List.of()));
        wam.send("PUT", "/market/network", new Network(null, List.of(), null));
        // Removing a community revokes the keys of its nodes and agents too.
        for (JsonNode community : wam.items("/communities")) {
            wam.send(
                    "DELETE",
                    "/communities/" + WamApi.encode(community.get("id").asString()) + "?withMembers=true",
                    null);
        }
    }

    public void enrolMembers() {
        scenario.members()
                .forEach((community, members) -> wam.send(
                        "POST",
                        "/communities/" + WamApi.encode(community) + "/members",
                        Map.of(
                                "members",
                                members.stream()
                                        .map(one -> new MemberSpec(
                                                one.id(),
                                                Double.isFinite(one.maxShareKw()) ? one.maxShareKw() : null,
                                                scenario.prices()
                                                        .memberTariffs()
                                                        .get(one.id())))
                                        .toList())));
    }

    /** Sets how a new market is settled, from the beginning. */
    void setBilling(Basis basis) {
        ScenarioPrices prices = scenario.prices();
        Map<String, Object> change = new HashMap<>(Map.of(
                "basis",
                basis,
                "margin",
                prices.payback().margin(),
                "rent",
                prices.payback().rent()));
        Tariff deviation = prices.deviationPrices();
        if (deviation != null) {
            change.putAll(Map.of("shortfallPrice", deviation.buyPrice(), "surplusPrice", deviation.sellPrice()));
        }
        Tariff fixed = prices.allocatedPrices();
        if (fixed != null && basis == Basis.ALLOCATED) {
            change.putAll(Map.of("importPrice", fixed.buyPrice(), "exportPrice", fixed.sellPrice()));
        }
        wam.send("PUT", "/market/settlement", change);
    }

    /** Starts the quick schedule, which runs ahead of the clock. */
    void keepClearing() {
        wam.send(
                "PUT",
                "/market/schedule",
                new Schedule(scenario.intervalMinutes(), WINDOW_SECONDS, 0, REHEARSAL_SECONDS));
        wam.send("POST", "/market/resume", null);
    }

    /** A printed key lingers in terminals and browsers, so the link gets its own, which the next run revokes. */
    String linkKey() {
        return wam.send("POST", "/keys", new KeySpec(Role.MARKET_OPERATOR, LINK_LABEL, null, null))
                .at("/items/0/key")
                .asString();
    }

    /** Approves the node at this address, and returns whether it has sent a heartbeat yet. */
    public static boolean approve(WamApi wam, String url) {
        Optional<JsonNode> node = wam.items("/nodes").stream()
                .filter(one -> one.get("url").asString().equals(url))
                .findFirst();
        node.ifPresent(found -> wam.send("POST", "/nodes/" + found.get("id").asLong() + "/approve", null));
        return node.isPresent();
    }

    public String nodeKey() {
        return issue(Role.NODE, List.copyOf(scenario.members().keySet()));
    }

    /** Issues a gateway key for each community that has members, keyed by community. */
    public Map<String, String> gatewayKeys() {
        return scenario.members().entrySet().stream()
                .filter(entry -> !entry.getValue().isEmpty())
                .collect(Collectors.toMap(Map.Entry::getKey, entry -> issue(Role.GATEWAY, List.of(entry.getKey()))));
    }

    /** Issues a key for each prosumer, keyed by prosumer. */
    public Map<String, String> prosumerKeys() {
        Map<String, String> keys = new LinkedHashMap<>();
        scenario.members().forEach((community, members) -> {
            List<String> ids = members.stream().map(Prosumer::id).toList();
            if (!ids.isEmpty()) {
                wam.send("POST", "/keys", new KeySpec(Role.PROSUMER, LABEL, List.of(community), ids))
                        .get("items")
                        .forEach(key -> keys.put(
                                key.at("/prosumers/0").asString(),
                                key.get("key").asString()));
            }
        });
        return keys;
    }

    private String issue(Role role, List<String> communities) {
        return wam.send("POST", "/keys", new KeySpec(role, LABEL, communities, null))
                .at("/items/0/key")
                .asString();
    }
}
