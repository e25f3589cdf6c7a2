package org.commonwatt.cli.demo;

import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.result.PeriodResult;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.result.ResultFolder;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Algorithm;
import org.jspecify.annotations.Nullable;

/** Clears every interval of the profiles over HTTP, one after another, and settles them. */
final class DemoReplay {
    private final ProfileTimes times;
    private final DemoClearing clearing;
    private final DemoSettlement settlement;
    private final Consumer<String> progress;
    private boolean anyAsked;

    /** What to print, and whether all went well. */
    record Ending(String text, boolean done) {}

    DemoReplay(WamApi wam, ProfileTimes times, DemoClearing clearing, Consumer<String> progress) {
        this.times = times;
        this.clearing = clearing;
        this.progress = progress;
        settlement = new DemoSettlement(wam);
    }

    /** Settles on the readings that the homes' own dispatch would give. */
    Ending run(Algorithm algorithm, @Nullable ResultFolder folder) {
        PeriodResult period = clearAll(algorithm, folder, true, settlement::meter);
        progress.accept("Settling");
        DemoSettlement.Ledger ledger =
                settlement.settle(times.live(times.profiles().span()));
        return new Ending(shiftNote() + period.text() + ledger.text(), period.allCleared() && ledger.balanced());
    }

    /** Clears each interval and hands it to {@code each}. The result in {@code folder} may have the audit export. */
    PeriodResult clearAll(
            Algorithm algorithm, @Nullable ResultFolder folder, boolean withAudit, BiConsumer<Interval, Result> each) {
        Profiles profiles = times.profiles();
        Interval span = times.live(profiles.span());
        progress.accept(String.format(Locale.ROOT, "Clearing %,d intervals over HTTP", profiles.size()));
        return PeriodResult.of(profiles.base(), algorithm, folder, sink -> {
            profiles.forEach(progress, (written, scenario) -> {
                Interval interval = times.live(written);
                Result result = Result.ruledOut(scenario, algorithm).orElseGet(() -> {
                    anyAsked = true;
                    return clearing.clear(scenario, interval.start());
                });
                each.accept(interval, result);
                sink.accept(interval.start(), result);
            });
            return folder == null || !anyAsked || !withAudit
                    ? null
                    : clearing.download("/audit?from=" + span.start() + "&to=" + span.end());
        });
    }

    private String shiftNote() {
        int weeks = Math.abs(times.shiftWeeks());
        return weeks == 0
                ? ""
                : String.format(
                        Locale.ROOT,
                        "The profiles' own intervals were not free in this market, so all times are %d %s %s."
                                + " A new --data folder has no earlier clearings.%n",
                        weeks,
                        weeks == 1 ? "week" : "weeks",
                        times.shiftWeeks() < 0 ? "earlier" : "later");
    }
}
