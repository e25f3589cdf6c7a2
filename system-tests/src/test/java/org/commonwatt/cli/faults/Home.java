package org.commonwatt.cli.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.commonwatt.agent.Agent;
import org.commonwatt.agent.AgentRuntime;
import org.commonwatt.agent.AgentSettings;
import org.commonwatt.agent.Bidder;
import org.commonwatt.agent.CheckedOutcome;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.wire.AgentMessages;

/** A real agent for one community's two homes. It can hold back a bid, which keeps a clearing in mid-course. */
final class Home implements Bidder, AutoCloseable {
    /** One of its own, since a held bid takes up a thread. */
    private final AgentRuntime runtime = new AgentRuntime(null);

    final String community;
    final List<CheckedOutcome> outcomes = new CopyOnWriteArrayList<>();
    private final double demandKw;
    private final AtomicInteger quotesUntilHold = new AtomicInteger();
    private final AtomicInteger holds = new AtomicInteger();
    private volatile CountDownLatch gate = new CountDownLatch(0);
    volatile boolean holding;

    Home(String community, double demandKw) {
        this.community = community;
        this.demandKw = demandKw;
    }

    void start(List<URI> nodes, String key) {
        Agent.start(runtime, new AgentSettings(nodes, key), this);
    }

    /** The second quote is held, so that a round is on record by then. */
    void holdSecondBid() {
        // Demand rises, so that the last clearing's prices do not settle this one in one round.
        holds.incrementAndGet();
        gate = new CountDownLatch(1);
        quotesUntilHold.set(2);
    }

    void release() {
        holding = false;
        gate.countDown();
    }

    @Override
    public List<String> prosumers() {
        return List.of(community + "1", community + "2");
    }

    @Override
    public double[] bid(String prosumer, AgentMessages.QuoteNotice quote) {
        boolean first = prosumer.endsWith("1");
        if (first && quotesUntilHold.decrementAndGet() == 0) {
            holding = true;
            try {
                assertThat(gate.await(2, TimeUnit.MINUTES)).isTrue();
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }

        double nowKw = demandKw + 0.37 * holds.get() + (first ? 0 : 1.5);
        double[] sharedKw = new double[quote.prices().length];
        new Prosumer(prosumer, nowKw, 0, 12, first ? 0.02 : 0.03, 0.015, Double.POSITIVE_INFINITY)
                .bid(quote.prices(), quote.elasticity(), quote.utility(), sharedKw);
        return sharedKw;
    }

    @Override
    public void take(CheckedOutcome outcome) {
        outcomes.add(outcome);
    }

    @Override
    public void close() {
        release();
        runtime.close();
    }
}
