package org.commonwatt.cli.admin;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import tools.jackson.databind.JsonNode;

@Command(
        name = "status",
        description =
                "Show the last and the next clearing, who is on line, late prices, and what the latest restore lost.",
        footer = "  commonwatt market status")
final class MarketStatus extends AdminCommand {
    @Override
    void run(WamApi wam) {
        JsonNode status = wam.get("/status");
        List<String> lines = new ArrayList<>();
        JsonNode next = status.path("next");
        lines.add(
                next.isObject()
                        ? "The next clearing is at " + next.get("at").asString() + ", for the interval from "
                                + next.get("intervalStart").asString() + "."
                        : "The market is paused.");
        List<JsonNode> clearings = Stream.of(status.path("running"), status.path("last"))
                .filter(JsonNode::isObject)
                .toList();
        lines.add(
                clearings.isEmpty()
                        ? "There has been no clearing."
                        : TextTable.of(clearings, "id", "intervalStart", "status"));
        lines.add(TextTable.of(
                status.path("communities").valueStream().toList(), "community", "members", "connected", "nodeAlive"));
        status.path("missingPrices")
                .forEach(missing ->
                        lines.add("Warning: " + missing.get("summary").asString()));
        JsonNode restore = status.path("lastRestore");
        if (restore.isObject()) {
            lines.add("Noticed at " + restore.get("noticedAt").asString() + ": "
                    + restore.get("summary").asString());
        }
        print(status, lines.stream().map(String::stripTrailing).collect(Collectors.joining("\n\n")));
    }
}
