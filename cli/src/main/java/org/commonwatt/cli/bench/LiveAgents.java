package org.commonwatt.cli.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.ProxySelector;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.commonwatt.agent.Agent;
import org.commonwatt.agent.AgentRuntime;
import org.commonwatt.agent.AgentSettings;
import org.commonwatt.agent.Bidder;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.ModelBidder;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.Json;

/** The agents' process of a {@link LiveStack}. It reports each clearing once every prosumer has taken its outcome. */
final class LiveAgents {
    static final String PLAN = "agents.json";

    /** For as long as this file exists, every round trip to a node takes longer. */
    static final String SLOW = "slow-network";

    private final Path folder;
    private final Scenario scenario;
    private final int prosumers;
    private final Map<Long, Report> partial = new HashMap<>();

    /** {@code keys} is keyed by community for gateways, and otherwise by prosumer. */
    record Plan(LiveMarket market, boolean gateways, List<String> nodes, Map<String, String> keys) {}

    /** {@code awards} counts those that passed the agent's checks of signature, proof and bid. */
    record Report(int prosumers, int awards, double costPerHour, Instant lastTaken) {
        Report plus(Report later) {
            return new Report(
                    prosumers + later.prosumers,
                    awards + later.awards,
                    costPerHour + later.costPerHour,
                    later.lastTaken);
        }
    }

    private LiveAgents(Path folder, Scenario scenario) {
        this.folder = folder;
        this.scenario = scenario;
        prosumers = scenario.prosumers().size();
    }

    public static void main(String[] args) throws IOException, InterruptedException {
        Path folder = Path.of(args[0]);
        Plan plan = Json.read(Files.readAllBytes(folder.resolve(PLAN)), Plan.class);
        List<URI> nodes = plan.nodes().stream().map(URI::create).toList();
        SlowNetwork network = new SlowNetwork();
        ProxySelector.setDefault(network);
        LiveAgents agents = new LiveAgents(folder, plan.market().scenario());
        try (AgentRuntime runtime = new AgentRuntime(null)) {
            BiConsumer<String, List<Prosumer>> start = (holder, members) -> Agent.start(
                    runtime,
                    new AgentSettings(nodes, Objects.requireNonNull(plan.keys().get(holder))),
                    agents.new MovingBidder(members));
            if (plan.gateways()) {
                agents.scenario.members().forEach(start);
            } else {
                agents.scenario.prosumers().forEach(one -> start.accept(one.id(), List.of(one)));
            }
            // Ends when the benchmark stops this process.
            while (true) {
                network.slow(Files.exists(folder.resolve(SLOW)));
                Thread.sleep(100);
            }
        }
    }

    static Path reportFile(Path folder, long clearing) {
        return folder.resolve("report-" + clearing + ".json");
    }

    private synchronized void taken(CheckedOutcome outcome, Map<String, Dispatch> dispatches) {
        long clearing = outcome.notice().outcome().clearing();
        double costPerHour =
                dispatches.values().stream().mapToDouble(Dispatch::costPerHour).sum();
        Report report = partial.merge(
                clearing,
                new Report(dispatches.size(), outcome.receipts().size(), costPerHour, Instant.now()),
                Report::plus);
        if (report.prosumers() == prosumers) {
            partial.remove(clearing);
            try {
                Path draft = Files.write(folder.resolve("report.draft"), Json.writeBytes(report));
                Files.move(draft, reportFile(folder, clearing), StandardCopyOption.ATOMIC_MOVE);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private final class MovingBidder implements Bidder {
        private final List<Prosumer> members;
        private ModelBidder current;
        private Instant currentStart = Instant.MIN;

        MovingBidder(List<Prosumer> members) {
            this.members = members;
            current = new ModelBidder(members, LiveAgents.this::taken);
        }

        @Override
        public List<String> prosumers() {
            return current.prosumers();
        }

        @Override
        public double[] bid(String prosumer, AgentMessages.QuoteNotice quote) {
            Instant start = quote.interval().start();
            if (!start.equals(currentStart)) {
                double factor = LiveMarket.demandFactor(start, scenario.intervalMinutes());
                current = new ModelBidder(LiveMarket.moved(members, factor), LiveAgents.this::taken);
                currentStart = start;
            }
            return current.bid(prosumer, quote);
        }

        @Override
        public void take(CheckedOutcome outcome) {
            current.take(outcome);
        }
    }
}
