package org.commonwatt.cli.admin;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import tools.jackson.databind.JsonNode;

/** The market operator's commands for alerts. */
@Command(
        name = "alert",
        description = "Set, show, test and remove the webhook that is told when a trouble starts and ends.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            AlertCommand.Change.class,
            AlertCommand.Show.class,
            AlertCommand.Trial.class,
            AlertCommand.Remove.class
        },
        footer = {"", "The guide is docs/alerts.md."})
public final class AlertCommand {
    private static final String WEBHOOK = "/alerts/webhook";

    private AlertCommand() {}

    private static String summary(JsonNode view) {
        if (!view.has("origin")) {
            return "No webhook is set, so nothing is watched.";
        }
        JsonNode settings = view.get("settings");
        List<JsonNode> alerts = view.get("alerts").valueStream().toList();
        return "Alerts go to " + view.get("origin").asString() + ", once a trouble has lasted "
                + settings.get("holdSeconds") + " s. Many agents are " + settings.get("agentsPercent")
                + "%, and readings are overdue after " + settings.get("readingsDays") + " days.\n"
                + (view.has("failure")
                        ? "Warning: the webhook has not taken the next message: "
                                + view.get("failure").asString() + ".\n"
                        : "")
                + (alerts.isEmpty()
                        ? "There has been no alert."
                        : TextTable.of(alerts, "startedAt", "endedAt", "startSent", "endSent", "summary"));
    }

    @Command(
            name = "set",
            description = "Set the webhook, or when a trouble counts. What is not given stays.",
            footer = {"  commonwatt alert set --address-file webhook.url", "  commonwatt alert set --readings-days 3"})
    static final class Change extends AdminCommand {
        @Mixin
        private AddressFlags address;

        @Option(
                names = "--hold",
                paramLabel = "SECONDS",
                description = "How long a trouble must last to start, and be gone to end. At first 60.")
        private @Nullable Integer holdSeconds;

        @Option(
                names = "--agents-percent",
                paramLabel = "N",
                description = "The share of a community's agents that are many. At first 25.")
        private @Nullable Integer agentsPercent;

        @Option(
                names = "--readings-days",
                paramLabel = "N",
                description = "The age at which a member's latest reading is overdue. At first 40.")
        private @Nullable Integer readingsDays;

        @Option(names = "--forget-agents", description = "Stop missing the agents that are gone now.")
        private boolean forgetAgents;

        @Override
        void run(WamApi wam) {
            Map<String, @Nullable Object> spec = new HashMap<>();
            spec.put("address", address.isGiven() ? address.read() : null);
            spec.put("holdSeconds", holdSeconds);
            spec.put("agentsPercent", agentsPercent);
            spec.put("readingsDays", readingsDays);
            spec.put("forgetAgents", forgetAgents);
            spec.values().removeIf(Objects::isNull);
            Map<String, String> options = Map.of(
                    "address", address.option(),
                    "holdSeconds", "--hold",
                    "agentsPercent", "--agents-percent",
                    "readingsDays", "--readings-days");
            JsonNode view = send(wam, "PUT", WEBHOOK, spec, places(options));
            print(view, summary(view));
        }
    }

    @Command(name = "show", description = "Show where alerts go, and the latest.", footer = "  commonwatt alert show")
    static final class Show extends AdminCommand {
        @Override
        void run(WamApi wam) {
            JsonNode view = wam.get("/alerts");
            print(view, summary(view));
        }
    }

    @Command(name = "test", description = "Have the WAM post a test message now.", footer = "  commonwatt alert test")
    static final class Trial extends AdminCommand {
        @Override
        void run(WamApi wam) {
            wam.send("POST", WEBHOOK + "/test", null);
            print(Map.of("taken", true), "The webhook took the test message.");
        }
    }

    @Command(name = "remove", description = "Forget the webhook and its alerts.", footer = "  commonwatt alert remove")
    static final class Remove extends AdminCommand {
        @Override
        void run(WamApi wam) {
            wam.send("DELETE", WEBHOOK, null);
            print(Map.of("removed", true), "Removed the webhook.");
        }
    }
}
