package org.commonwatt.cli.demo;

import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.result.ResultFolder;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.settle.internal.BasisTotals;
import org.commonwatt.cli.settle.internal.BillsFolder;
import org.commonwatt.cli.settle.internal.MemberTotals;
import org.commonwatt.cli.settle.internal.MeteredScenario;
import org.commonwatt.cli.settle.internal.Problems;
import org.commonwatt.cli.settle.internal.Settlement;
import org.commonwatt.cli.stack.StackException;
import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Algorithm;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Has the WAM bill a scenario's own readings, and reads the bills from its statements. */
final class DemoBilling {
    /** Within the client's timeout. */
    private static final int WAIT_SECONDS = 30;

    private static final Duration POLL = Duration.ofSeconds(1);
    private static final int MAX_STALLED_POLLS = 120;

    private final WamApi wam;
    private final MeteredScenario input;
    private final Basis basis;
    private final Consumer<String> progress;
    private final String range;

    private record Stretch(Instant from, Instant to, int intervals, String reason) {}

    private record Report(boolean done, int settledIntervals, int unbilledIntervals, List<Stretch> unbilled) {}

    DemoBilling(WamApi wam, MeteredScenario input, Basis basis, Consumer<String> progress) {
        this.wam = wam;
        this.input = input;
        this.basis = basis;
        this.progress = progress;
        range = "?from=" + input.period().start() + "&to=" + input.period().end();
    }

    /** Clears the profiles, if there are any, and then settles. {@code out} takes the results of both. */
    DemoReplay.Ending run(DemoClearing clearing, Algorithm algorithm, @Nullable Path out) {
        Problems problems = input.gaps(basis);
        Profiles profiles = input.folder().profiles();
        if (profiles != null) {
            new DemoReplay(wam, new ProfileTimes(profiles, 0), clearing, progress)
                    .clearAll(algorithm, out == null ? null : ResultFolder.at(out), false, problems::noteClearing);
        }
        upload();
        Report report = settle();
        DemoSettlement.Ledger ledger = new DemoSettlement(wam).settle(input.period());
        int unlisted = report.unbilledIntervals();
        for (Stretch one : report.unbilled()) {
            problems.add(
                    Problems.Kind.NOT_BILLED, "", new Interval(one.from(), one.to()), one.intervals(), one.reason());
            unlisted -= one.intervals();
        }
        if (unlisted > 0) {
            problems.add(
                    Problems.Kind.NOT_BILLED,
                    "",
                    input.period(),
                    unlisted,
                    unlisted + " more, which the WAM does not list");
        }
        BasisTotals totals = new BasisTotals(members(), new TreeMap<>(), new TreeMap<>());
        ledger.accounts().forEach(one -> totals.accounts().put(one.account(), one.balance()));
        ledger.recipients().forEach(one -> totals.recipients().put(one.recipient(), one.balance()));
        Settlement settlement =
                new Settlement(input.scenario(), input.period(), basis, Map.of(basis, totals), problems);
        if (out != null) {
            BillsFolder.at(out).write(settlement, clearing.download("/audit"));
        }
        String books = basis == Basis.AWARDED ? ledger.text() : ledger.text(report.settledIntervals(), "interval");
        return new DemoReplay.Ending(settlement.text() + books, settlement.isBilled() && ledger.balanced());
    }

    private void upload() {
        progress.accept("Uploading the readings");
        ReadingUpload upload = new ReadingUpload(wam);
        input.scenario()
                .members()
                .forEach((community, members) ->
                        members.forEach(one -> upload.add(community, one.id(), input.readingsOf(one.id()))));
        upload.flush();
    }

    /** Asks for the period to be settled without any readings that are missing, and waits while the WAM gets on. */
    private Report settle() {
        progress.accept("Settling");
        Interval period = input.period();
        Report report = WamApi.as(
                wam.send(
                        "POST",
                        "/settlements",
                        Map.of("from", period.start(), "to", period.end(), "waitSeconds", WAIT_SECONDS)),
                Report.class);
        for (int stalled = 0; !report.done(); ) {
            LockSupport.parkNanos(POLL.toNanos());
            Report next = WamApi.as(wam.get("/settlements" + range), Report.class);
            stalled = next.equals(report) ? stalled + 1 : 0;
            if (stalled == MAX_STALLED_POLLS) {
                throw new StackException("The WAM stopped after settling " + next.settledIntervals()
                        + " intervals; see logs/wam.log under --data");
            }
            report = next;
        }
        return report;
    }

    private Map<String, MemberTotals> members() {
        Map<String, MemberTotals> members = new LinkedHashMap<>();
        for (String community : input.scenario().members().keySet()) {
            for (JsonNode line : wam.get("/communities/" + WamApi.encode(community) + "/statement" + range)
                    .get("lines")) {
                members.put(line.get("label").asString(), WamApi.as(line, MemberTotals.class));
            }
        }
        return members;
    }
}
