package org.commonwatt.cli.admin;

import org.commonwatt.wam.registry.Rules;
import picocli.CommandLine.Command;

/** The market operator's commands. */
@Command(
        name = "market",
        description = "Set up, schedule and clear a running market.",
        synopsisSubcommandLabel = "COMMAND",
        subcommands = {
            MarketCommand.Show.class,
            MarketStatus.class,
            MarketLoad.class,
            MarketTariff.class,
            MarketLimits.class,
            MarketSchedule.class,
            MarketAlgorithm.class,
            MarketCommand.Pause.class,
            MarketCommand.Resume.class,
            MarketClear.class,
            MarketHistory.class,
            MarketLedger.class,
            MarketSettlement.class,
            MarketSettle.class,
            MarketVoid.class,
            MarketReprice.class
        },
        footer = {"", "The guide is docs/market.md."})
public final class MarketCommand {
    private MarketCommand() {}

    @Command(
            name = "show",
            description = "Show the rules in force.",
            footer = "  commonwatt market show --wam http://127.0.0.1:8080 --key-file operator.key")
    static final class Show extends AdminCommand {
        @Override
        void run(WamApi wam) {
            Rules rules = rules(wam);
            print(rules, RulesText.all(rules));
        }
    }

    @Command(
            name = "pause",
            description = "Stop the schedule. A clearing under way goes on.",
            footer = "  commonwatt market pause")
    static final class Pause extends AdminCommand {
        @Override
        void run(WamApi wam) {
            print(wam.send("POST", "/market/pause", null), "The market is paused.");
        }
    }

    @Command(
            name = "resume",
            description = "Start the schedule, from the next gate closure.",
            footer = "  commonwatt market resume")
    static final class Resume extends AdminCommand {
        @Override
        void run(WamApi wam) {
            print(wam.send("POST", "/market/resume", null), "The market is running.");
        }
    }
}
