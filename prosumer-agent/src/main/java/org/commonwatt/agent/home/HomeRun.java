package org.commonwatt.agent.home;

import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import org.commonwatt.agent.Agent;
import org.commonwatt.agent.AgentRuntime;
import org.commonwatt.agent.AgentSettings;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.table.FaultList;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;

/** One run of the command: opens what the options name, finds out whom the key is for, and trades. */
record HomeRun(AgentOptions options, PrintWriter out, Consumer<String> log) {
    private static final int MAX_STANDING_ATTEMPTS = 10;

    int run() throws IOException, InterruptedException {
        // Faults in the files show at once, even while no node answers.
        HomeSpec spec = HomeSpec.read(options.homeFile(), options.tableOptions());
        spec.checkState(options.homeFile(), options.state != null);
        if (spec.members().get(0).id() != null) {
            var unused =
                    new HomeFiles(options.homeFile(), options.tableOptions(), List.of(), options.state != null, log);
        }
        AgentSettings given = options.settings();
        try (AgentRuntime runtime = new AgentRuntime(options.caFile);
                StateFolder state = options.state == null ? null : StateFolder.open(options.state);
                Webhook webhook = options.webhook == null
                        ? null
                        : new Webhook(runtime.http(), options.webhook, options.publicWebhook, log)) {
            NodeClient nodes = new NodeClient(
                    runtime.http(), given, options.standingHours == null ? Long.MAX_VALUE : MAX_STANDING_ATTEMPTS, log);
            AgentMessages.Identity self = nodes.call("GET", AgentMessages.SELF, null, AgentMessages.Identity.class);
            HomeFiles files =
                    new HomeFiles(options.homeFile(), options.tableOptions(), self.prosumers(), state != null, log);
            checkCovered(files, self);
            HomeBidder bidder = new HomeBidder(files, state, options.marketKey, report -> tell(report, webhook), log);
            if (options.standingHours != null) {
                OneShotSession visit = new OneShotSession(nodes, bidder, log);
                boolean sound = visit.fetch(runtime.checker(bidder.progress().marketKey(), bidder.prosumers()));
                boolean left = visit.post(
                        files.households().stream()
                                .filter(home -> self.prosumers().contains(home.id()))
                                .toList(),
                        Duration.ofHours(options.standingHours));
                return sound && left ? 0 : 1;
            }
            AgentSettings settings = new AgentSettings(
                    given.nodes(),
                    given.key(),
                    bidder.progress().marketKey(),
                    bidder.progress().seenClearing());
            List<Household> homes = files.households();
            log.accept("Bidding for " + (homes.size() == 1 ? homes.get(0).id() : homes.size() + " prosumers") + " in "
                    + self.community() + (state == null ? "; without --state no receipts are kept" : ""));
            stay(Agent.start(runtime, settings, bidder), webhook);
            return 0;
        }
    }

    private void checkCovered(HomeFiles files, AgentMessages.Identity self) {
        Set<String> covered = new HashSet<>(self.prosumers());
        List<Fault> faults = files.households().stream()
                .filter(home -> !covered.contains(home.id()))
                .map(home -> new Fault(
                        options.homeFile() + ", id",
                        "the key does not act for " + FaultList.quote(home.id())
                                + (covered.size() == 1
                                        ? " but for "
                                                + FaultList.quote(
                                                        self.prosumers().get(0))
                                        : "")))
                .toList();
        if (faults.size() == files.households().size()) {
            throw new BadInputException(faults);
        }
        faults.forEach(fault -> log.accept(fault + "; the others carry on"));
    }

    private void tell(OutcomeReport report, @Nullable Webhook webhook) {
        String line = Json.write(report);
        out.println(line);
        out.flush();
        if (webhook != null) {
            webhook.post(line);
        }
    }

    /** Closing the agent waits for the outcome being processed, so an orderly stop never repeats or loses a line. */
    private static void stay(Agent agent, @Nullable Webhook webhook) throws InterruptedException {
        Thread stop = new Thread(() -> {
            agent.close();
            if (webhook != null) {
                webhook.close();
            }
        });
        Runtime.getRuntime().addShutdownHook(stop);
        try (agent) {
            new CountDownLatch(1).await();
        } finally {
            Runtime.getRuntime().removeShutdownHook(stop);
        }
    }
}
