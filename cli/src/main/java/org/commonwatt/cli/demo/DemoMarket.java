package org.commonwatt.cli.demo;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.cli.admin.WamApi;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.scenario.internal.ScenarioPrices;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.cli.stack.Supervisor;
import org.commonwatt.mechanism.Settings;
import org.jspecify.annotations.Nullable;

/** A demo's running market, with its scenario enrolled. */
final class DemoMarket {
    private final Path folder;
    private final Scenario scenario;
    private final @Nullable Basis basis;
    private final Consumer<String> progress;
    private final LocalStack stack;
    private final WamApi wam;
    private final DemoEnrolment enrolment;
    private final DemoClearing clearing;

    /**
     * Starts the services.
     *
     * @param source absent if nothing is cleared live
     * @param basis absent unless the scenario's own readings are billed
     */
    DemoMarket(
            Supervisor supervisor,
            Path data,
            int port,
            @Nullable ScenarioSource source,
            Scenario scenario,
            @Nullable Basis basis,
            Consumer<String> progress) {
        this.scenario = scenario;
        this.basis = basis;
        this.progress = progress;
        DemoFolder own = DemoFolder.forRun(data, hasOwnRules());
        folder = data.resolve(data.toAbsolutePath().relativize(own.root()));
        if (!own.root().equals(data.toAbsolutePath())) {
            progress.accept(
                    data + " holds an earlier market, whose bills would mix with these, so this one is in " + folder);
        }
        stack = new LocalStack(supervisor, own, progress);
        wam = stack.startServices(port == 0 ? Ports.free() : port, source);
        enrolment = new DemoEnrolment(wam, scenario);
        clearing = new DemoClearing(wam, scenario, own, supervisor, progress);
    }

    /** Enrols the scenario. {@code live} is whether nodes were started. */
    void enrol(Settings settings, boolean live) {
        progress.accept(String.format(
                Locale.ROOT,
                "Enrolling %,d prosumers in %,d communities",
                scenario.prosumers().size(),
                scenario.members().size()));
        enrolment.enrolCommunities(settings);
        if (live) {
            stack.keyNodes(enrolment::nodeKey);
        }
        enrolment.enrolMembers();
        if (hasOwnRules()) {
            enrolment.setBilling(requireNonNullElse(basis, Basis.AWARDED));
        }
    }

    void connectAgents(int shiftWeeks) {
        Map<String, String> keys = enrolment.gatewayKeys();
        stack.approveNodes(wam);
        stack.keyAgents(shiftWeeks, keys);
        stack.awaitEveryone(wam, scenario.prosumers().size());
    }

    /** Returns the directions to it. One that was billed from readings clears no further intervals. */
    String keepOpen() {
        if (basis == null) {
            enrolment.keepClearing();
        }
        return stack.directions(enrolment.linkKey(), basis == null);
    }

    WamApi wam() {
        return wam;
    }

    DemoClearing clearing() {
        return clearing;
    }

    /** Where its history is kept. */
    Path folder() {
        return folder;
    }

    private boolean hasOwnRules() {
        return basis != null || !scenario.prices().equals(ScenarioPrices.NONE);
    }
}
