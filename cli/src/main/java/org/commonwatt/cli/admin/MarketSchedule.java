package org.commonwatt.cli.admin;

import java.util.Map;
import java.util.Objects;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.registry.Schedule;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "schedule",
        description = "Show or change when the market clears. What is not named stays.",
        footer = {
            "  commonwatt market schedule --minutes 15 --gate-closure 120 --deadline 10",
            "  commonwatt market schedule --rehearsal 5"
        })
final class MarketSchedule extends AdminCommand {
    @Option(names = "--minutes", paramLabel = "N", description = "An interval's length, from 5 to 60.")
    private @Nullable Integer minutes;

    @Option(
            names = "--gate-closure",
            paramLabel = "SECONDS",
            description = "A clearing begins this long before its interval.")
    private @Nullable Integer gateClosureSeconds;

    @Option(
            names = "--deadline",
            paramLabel = "SECONDS",
            description = "It must have ended this long before its interval.")
    private @Nullable Integer deadlineSeconds;

    @Option(
            names = "--rehearsal",
            paramLabel = "SECONDS",
            description =
                    "For trials: clear the next interval this often, ahead of the clock. 0 follows the clock again.")
    private @Nullable Integer rehearsalSeconds;

    @Override
    void run(WamApi wam) {
        Rules rules = rules(wam);
        Schedule schedule = rules.schedule();
        if (given("--minutes", "--gate-closure", "--deadline", "--rehearsal")) {
            Integer rehearsal = rehearsalSeconds != null ? rehearsalSeconds : schedule.rehearsalSeconds();
            schedule = new Schedule(
                    Objects.requireNonNullElse(minutes, schedule.intervalMinutes()),
                    gateClosureSeconds != null ? gateClosureSeconds : schedule.gateClosureSeconds(),
                    deadlineSeconds != null ? deadlineSeconds : schedule.deadlineSeconds(),
                    Objects.equals(rehearsal, 0) ? null : rehearsal);
            send(
                    wam,
                    "PUT",
                    "/market/schedule",
                    schedule,
                    places(Map.of(
                            "intervalMinutes",
                            "--minutes",
                            "gateClosureSeconds",
                            "--gate-closure",
                            "deadlineSeconds",
                            "--deadline",
                            "rehearsalSeconds",
                            "--rehearsal")));
        }
        print(
                schedule,
                RulesText.schedule(schedule)
                        + (rules.runningSince() == null
                                ? "The market is paused until 'commonwatt market resume'."
                                : ""));
    }
}
