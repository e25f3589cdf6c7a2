package org.commonwatt.cli.admin;

import java.util.List;
import java.util.Objects;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.table.TableWriter;
import org.commonwatt.wam.registry.LimitPlan;
import org.commonwatt.wam.registry.Profile;
import org.commonwatt.wam.registry.Rules;
import org.commonwatt.wam.registry.Schedule;
import org.commonwatt.wam.registry.TariffPlan;

/** Formats a market's rules for the terminal. */
final class RulesText {
    private RulesText() {}

    static String all(Rules rules) {
        return rules.profile().name() + (rules.runningSince() == null ? " is paused.\n" : " is running.\n")
                + schedule(rules.schedule()) + algorithm(rules.profile())
                + "\nLines:\n" + TextTable.of(rules.network().lines(), "fromBus", "toBus", "limitKw", "reactance")
                + "\nConstraints:\n"
                + TextTable.of(Objects.requireNonNullElse(rules.network().constraints(), List.of()), "id", "limitKw")
                + "\n" + tariff(rules.tariff(), rules.profile()) + "\n" + limits(rules.limits());
    }

    static String schedule(Schedule schedule) {
        return "Intervals last " + schedule.intervalMinutes() + " minutes. The gate closes "
                + schedule.gateClosure().toSeconds()
                + " s and the deadline is " + schedule.deadline().toSeconds() + " s before each starts.\n"
                + (schedule.rehearsalSeconds() == null
                        ? ""
                        : "Rehearsal: one interval every " + schedule.rehearsalSeconds() + " s, ahead of the clock.\n");
    }

    static String algorithm(Profile profile) {
        Settings settings = profile.clearingSettings();
        return "Algorithm " + settings.algorithm() + ", within " + TableWriter.number(settings.toleranceKw())
                + " kW in at most " + settings.maxRounds() + " rounds. A bid is awaited for "
                + profile.bidTimeout().toMillis() + " ms.\n";
    }

    static String tariff(TariffPlan tariff, Profile profile) {
        return tariff.periods().isEmpty()
                ? "There is no utility. Prices are in " + profile.currency() + "/kWh, and the time zone is "
                        + profile.zone() + ".\n"
                : "Tariff, in " + profile.currency() + "/kWh, by the time in " + profile.zone() + ":\n"
                        + TextTable.of(tariff.periods(), "from", "buyPrice", "sellPrice");
    }

    static String limits(LimitPlan limits) {
        return "Limits by interval:\n"
                + TextTable.of(limits.windows(), "start", "end", "fromBus", "toBus", "constraint", "limitKw");
    }
}
