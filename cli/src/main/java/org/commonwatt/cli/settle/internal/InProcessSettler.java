package org.commonwatt.cli.settle.internal;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.BilledMember;
import org.commonwatt.billing.internal.Billing;
import org.commonwatt.billing.internal.BillingInput;
import org.commonwatt.billing.internal.Metering;
import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.billing.internal.Trade;
import org.commonwatt.cli.grid.internal.EnvelopeClearing;
import org.commonwatt.cli.result.Result;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.internal.NamedTariff;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Start;
import org.commonwatt.meter.internal.MeterSeries;
import org.jspecify.annotations.Nullable;

/** Clears and bills one interval after another with the WAM's own arithmetic, and keeps only the totals. */
final class InProcessSettler {
    private static final int PROGRESS_INTERVALS = 1000;

    private final MeteredScenario input;
    private final Scenario scenario;
    private final Basis basis;
    private final Settings settings;
    private final EnvelopeClearing envelopes;
    private final Problems problems;
    private final Map<Basis, BasisTotals> totals = new EnumMap<>(Basis.class);
    private int nextProfile;
    private @Nullable Start start;

    InProcessSettler(MeteredScenario input, Basis basis, Settings settings, EnvelopeClearing envelopes) {
        this.envelopes = envelopes;
        this.input = input;
        this.basis = basis;
        this.settings = settings;
        scenario = sorted(input.scenario());
        problems = input.gaps(basis);
        for (Basis one : Basis.values()) {
            // Without profiles, awarded shares nothing and balanced is metered.
            boolean differs = one.billsAwards()
                    ? input.folder().profiles() != null
                    : one == Basis.METERED || input.hasAllocations();
            if (differs || one == basis) {
                totals.put(one, BasisTotals.empty());
            }
        }
    }

    Settlement settle(Consumer<String> progress) {
        List<Interval> intervals = input.intervals();
        for (int done = 1; done <= intervals.size(); done++) {
            Interval interval = intervals.get(done - 1);
            Trade live = clear(interval);
            List<List<BilledMember>> members = members(interval);
            if (live != null || members.stream().flatMap(List::stream).anyMatch(one -> one.metered() != null)) {
                for (Basis one : List.copyOf(totals.keySet())) {
                    bill(
                            new BillingInput(
                                    interval, scenario.prices().rule(one, interval), scenario.market(), members, live),
                            progress);
                }
            }
            if (done % PROGRESS_INTERVALS == 0) {
                progress.accept(String.format(Locale.ROOT, "  interval %,d of %,d", done, intervals.size()));
            }
        }
        return new Settlement(input.scenario(), input.period(), basis, totals, problems);
    }

    private void bill(BillingInput billing, Consumer<String> progress) {
        Basis on = billing.rule().basis();
        try {
            requireNonNull(totals.get(on)).add(Billing.of(billing));
        } catch (NoBillException e) {
            if (on == basis) {
                problems.add(Problems.Kind.NOT_BILLED, "", billing.interval(), String.valueOf(e.getMessage()));
            } else {
                // Totals over other intervals would be no comparison.
                totals.remove(on);
                progress.accept("The basis " + on + " is not compared, since it cannot bill the interval from "
                        + Profiles.text(billing.interval().start(), scenario.timeZone()) + ": " + e.getMessage());
            }
        }
    }

    /** The awards, if the interval has a profile and that clears. */
    private @Nullable Trade clear(Interval interval) {
        Profiles profiles = input.folder().profiles();
        if (profiles == null
                || nextProfile == profiles.size()
                || !profiles.interval(nextProfile).equals(interval)) {
            return null;
        }
        Result result = envelopes.clear(
                Profiles.text(interval.start(), scenario.timeZone()),
                sorted(profiles.at(nextProfile++)),
                narrowed -> Result.clearAfter(start, narrowed, settings));
        problems.noteClearing(interval, result);
        if (!result.cleared()) {
            return null;
        }
        Outcome outcome = result.outcome();
        start = outcome.asStart();
        return new Trade(
                settings.toleranceKw(),
                outcome.prices(),
                outcome.communities(),
                outcome.flowsKw(),
                outcome.shares().stream().map(Shares::sharedKw).toList());
    }

    /** The WAM adds members up in the order of their ids, and another order can round a millionth differently. */
    private static Scenario sorted(Scenario given) {
        Map<String, List<Prosumer>> members = new LinkedHashMap<>(given.members());
        members.replaceAll((community, own) ->
                own.stream().sorted(Comparator.comparing(Prosumer::id)).toList());
        return given.withMembers(members);
    }

    private List<List<BilledMember>> members(Interval interval) {
        return scenario.members().values().stream()
                .map(own -> own.stream().map(one -> member(one, interval)).toList())
                .toList();
    }

    private BilledMember member(Prosumer prosumer, Interval interval) {
        MeterSeries series = input.readingsOf(prosumer.id());
        Metering metered = series.metered(interval);
        NamedTariff named = scenario.prices().namedTariffOf(prosumer.id());
        Tariff tariff = scenario.market().utility();
        if (named != null) {
            // A member may join late. Until its readings begin, nothing is billed at its tariff.
            tariff = metered == null && !named.covers(interval) ? null : named.during(interval, scenario.timeZone());
        }
        return new BilledMember(
                prosumer.id(),
                Double.isFinite(prosumer.maxShareKw()) ? prosumer.maxShareKw() : null,
                tariff,
                metered,
                series.allocated(interval));
    }
}
