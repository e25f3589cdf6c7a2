package org.commonwatt.cli.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.commonwatt.cli.demo.DemoEnrolment;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.cli.stack.Child;
import org.commonwatt.cli.stack.EmbeddedPostgres;
import org.commonwatt.cli.stack.JavaProgram;
import org.commonwatt.cli.stack.Ports;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.wire.Json;

/** A whole market as real processes: a durable PostgreSQL, a WAM, nodes, and one process with all the agents. */
record LiveStack(
        BenchContext bench,
        Path folder,
        Scenario scenario,
        EmbeddedPostgres postgres,
        WamProcess wam,
        List<Child> nodes,
        Child agents) {
    private static final Duration START_TIMEOUT = Duration.ofMinutes(5);

    /**
     * How the processes are run. The lists are JVM options.
     *
     * @param gateways one connection and key for each community, and not for each prosumer
     */
    record Layout(boolean gateways, int nodes, List<String> wamJvm, List<String> nodeJvm, List<String> agentsJvm) {
        /** As in a demo. With four JVMs on two cores, the optimising compilers are still at work after 20 clearings. */
        private static final List<String> SHARED = List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");

        static final Layout GATEWAYS = new Layout(true, 2, SHARED, SHARED, SHARED);
    }

    /** Returns once every agent is connected. */
    static LiveStack start(BenchContext bench, LiveMarket market, Layout layout) throws IOException {
        Scenario scenario = market.scenario();
        int prosumers = scenario.prosumers().size();
        Path folder = Files.createTempDirectory(bench.folder(), "stack");
        bench.progress().accept("Starting PostgreSQL and the WAM");
        EmbeddedPostgres postgres = bench.supervisor().startPostgres(folder.resolve("postgres"));
        WamProcess wam = WamProcess.start(bench, postgres, folder, layout.wamJvm());

        bench.progress().accept("Enrolling " + Figure.number(prosumers) + " prosumers");
        DemoEnrolment enrolment = new DemoEnrolment(wam.api(), scenario);
        enrolment.enrolCommunities(Settings.defaults());
        Map<String, Child> nodes = new LinkedHashMap<>();
        for (int n = 1; n <= layout.nodes(); n++) {
            int port = Ports.free();
            String url = "http://" + Ports.LOOPBACK + ":" + port;
            List<String> arguments = List.of(
                    "--server.address=" + Ports.LOOPBACK,
                    "--server.port=" + port,
                    "--commonwatt.wam-url=" + wam.url(),
                    "--commonwatt.public-url=" + url,
                    "--commonwatt.key-file=");
            JavaProgram node = new JavaProgram(
                    "LAM node " + n,
                    layout.nodeJvm(),
                    "org.commonwatt.lam.LamApplication",
                    arguments,
                    Map.of("COMMONWATT_KEY", enrolment.nodeKey()),
                    folder.resolve("lam-" + n + ".log"));
            nodes.put(url, bench.supervisor().start(node));
        }
        enrolment.enrolMembers();
        Map<String, String> keys = layout.gateways() ? enrolment.gatewayKeys() : enrolment.prosumerKeys();
        nodes.forEach((url, node) -> node.awaitReady(() -> DemoEnrolment.approve(wam.api(), url), START_TIMEOUT));

        bench.progress().accept("Connecting " + Figure.number(keys.size()) + " agents");
        Files.write(
                folder.resolve(LiveAgents.PLAN),
                Json.writeBytes(new LiveAgents.Plan(market, layout.gateways(), List.copyOf(nodes.keySet()), keys)));
        Child agents = bench.supervisor()
                .start(new JavaProgram(
                        "the agents",
                        layout.agentsJvm(),
                        LiveAgents.class.getName(),
                        List.of(folder.toString()),
                        Map.of(),
                        folder.resolve("agents.log")));
        LiveStack stack = new LiveStack(bench, folder, scenario, postgres, wam, List.copyOf(nodes.values()), agents);
        agents.awaitReady(() -> stack.connected() >= prosumers, START_TIMEOUT);
        return stack;
    }

    /** The JVMs, by name. */
    Map<String, Child> programs() {
        Map<String, Child> programs = new LinkedHashMap<>();
        programs.put("WAM", wam.child());
        for (int n = 0; n < nodes.size(); n++) {
            programs.put("Node " + (n + 1), nodes.get(n));
        }
        programs.put("Agents", agents);
        return programs;
    }

    /** Frees the machine for another stack of the same part. */
    void stop() {
        agents.stop();
        nodes.forEach(Child::stop);
        wam.child().stop();
        postgres.close();
    }

    private int connected() {
        bench.supervisor().requireRunning();
        return wam.api().items("/nodes").stream()
                .mapToInt(node -> node.get("connected").asInt())
                .sum();
    }
}
