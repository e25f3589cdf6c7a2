package org.commonwatt.microbench;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.bidding.Bidding;
import org.commonwatt.market.Community;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.market.Member;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.LocalMarket;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Samples;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.WideAreaMarket;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.Json;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** What one community of 100 costs in one exchange, step by step, and what the WAM's price steps cost for 100 of them. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 4, time = 400, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 300, timeUnit = TimeUnit.MILLISECONDS)
public class InnerLoops {
    private static final int SIZE = 100;
    private static final Tariff UTILITY = new Tariff(0.2, 0.05);
    private static final double ELASTICITY = Community.defaultElasticity(SIZE);
    private static final Call CALL = new Call("c0", ELASTICITY, 0.125, Samples.NONE, null, List.of());

    private final List<Prosumer> prosumers;
    private final List<Member> members;
    private final double[] ladder =
            LocalMarket.of(Settings.defaults(), UTILITY).open(CALL).prices();
    private final Map<String, double[]> bids = new LinkedHashMap<>();
    private final double[] bidKw = new double[ladder.length];
    private final byte[] poll;
    private final Market market;
    private final List<List<Reply>> replies = new ArrayList<>();
    private final List<Shares> shares;

    public InnerLoops() {
        Random random = new Random(1);
        Map<String, List<Prosumer>> all = new HashMap<>();
        List<Line> lines = new ArrayList<>();
        List<Community> communities = new ArrayList<>();
        for (int i = 0; i < SIZE; i++) {
            double mostKw = 60 * random.nextDouble();
            all.put(
                    "c" + i,
                    IntStream.range(0, SIZE)
                            .mapToObj(j -> new Prosumer(
                                    "p" + j,
                                    40 * random.nextDouble(),
                                    0,
                                    mostKw * random.nextDouble(),
                                    random.nextDouble(0.01, 0.05),
                                    random.nextDouble(5e-4, 1e-3),
                                    Double.POSITIVE_INFINITY))
                            .toList());
            lines.add(new Line("b" + i / 2, "b" + (i + 1), i % 10 == 5 ? 500.0 : null, null));
            communities.add(new Community("c" + i, "b" + (i + 1), ELASTICITY));
        }
        market = new Market(UTILITY, "b0", lines, communities, List.of());
        shares = WideAreaMarket.clear(
                        market,
                        Settings.defaults(),
                        null,
                        new InProcessCommunities(UTILITY, Settings.defaults(), all),
                        round -> replies.add(round.replies()))
                .shares();
        prosumers = requireNonNull(all.get("c0"));
        members = prosumers.stream()
                .map(prosumer -> new Member(prosumer.id(), null, null))
                .toList();
        for (Prosumer prosumer : prosumers) {
            prosumer.bid(ladder, ELASTICITY, UTILITY, bidKw);
            bids.put(prosumer.id(), bidKw.clone());
        }
        poll = Json.writeBytes(new AgentMessages.Poll(null, "q", bids, null));
    }

    @Benchmark
    public double bid() {
        double sumKw = 0;
        for (Prosumer prosumer : prosumers) {
            prosumer.bid(ladder, ELASTICITY, UTILITY, bidKw);
            sumKw += bidKw[ladder.length / 2];
        }
        return sumKw;
    }

    @Benchmark
    public byte[] writeBids() {
        return Json.writeBytes(new AgentMessages.Poll(null, "q", bids, null));
    }

    @Benchmark
    public AgentMessages.Poll readBids() {
        return Json.read(poll, AgentMessages.Poll.class);
    }

    @Benchmark
    public Reply screenAndSum() {
        Bidding bidding = new Bidding("c0", members, Settings.defaults(), UTILITY);
        bidding.open(1, CALL, prosumer -> true);
        bids.forEach((prosumer, sharedKw) -> bidding.bid(1, prosumer, sharedKw));
        return bidding.reply().orElseThrow();
    }

    /** A whole clearing on recorded replies, so with no bidding. */
    @Benchmark
    public Outcome priceSteps() {
        return WideAreaMarket.clear(
                market,
                Settings.defaults(),
                null,
                new Communities() {
                    @Override
                    public List<Reply> round(int number, List<Call> calls) {
                        return replies.get(number - 1);
                    }

                    @Override
                    public Optional<List<Shares>> shares(int number, List<Reply> last) {
                        return Optional.of(shares);
                    }
                },
                round -> {});
    }
}
