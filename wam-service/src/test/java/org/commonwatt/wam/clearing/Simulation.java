package org.commonwatt.wam.clearing;

import java.io.IOException;
import java.net.http.HttpTimeoutException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.stream.Stream;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Member;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.WideAreaMarket;
import org.commonwatt.wam.nodes.Node;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.NodeMessages.SharesRequest;

/** One interval on virtual time: the real WAM loop and {@link NodeCommunities}, over a modelled network. */
final class Simulation extends Clock implements NodeLink {
    static final Settings SETTINGS = Settings.fast(1e-5);

    final List<SimulatedNode> nodes;

    /** What the database would take: the outcomes of attempts that no later one had replaced. */
    final List<Outcome> committed = new ArrayList<>();

    /** What the attempts that stalled came to after they woke up. */
    final List<Outcome> fenced = new ArrayList<>();

    final Set<String> cases = new HashSet<>();

    private final FaultSchedule schedule;
    private final Clearing clearing;
    private final Map<Long, List<Object>> delivered = new HashMap<>();
    private long nowMillis;
    private int attempts;

    private static final class Killed extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    Simulation(FaultSchedule schedule) {
        this.schedule = schedule;
        nodes = Stream.generate(() -> new SimulatedNode(schedule)).limit(3).toList();
        Instant deadline = Instant.EPOCH.plusSeconds(schedule.hurried ? 13 : 600);
        clearing = new Clearing(1, new Interval(deadline, deadline.plusSeconds(900)), deadline);
    }

    void attempt() {
        int number = ++attempts;
        Map<String, List<Member>> members = new HashMap<>();
        schedule.homes.forEach((id, homes) ->
                members.put(id, homes.stream().map(home -> home.member).toList()));
        Entries.Input input = new Entries.Input(number, "EUR", schedule.market, SETTINGS, null, List.of());
        NodeCommunities communities = new NodeCommunities(
                new Attempt(clearing, input, members, List.of(), Duration.ofSeconds(3)), this, this);
        try {
            Outcome outcome = WideAreaMarket.clear(schedule.market, SETTINGS, null, communities, round -> {});
            (number == attempts ? committed : fenced).add(outcome);
        } catch (Killed e) {
            attempt();
        }
    }

    @Override
    public Map<String, Node> review() {
        return failOver(schedule.replicas.keySet(), Set.of());
    }

    @Override
    @SuppressWarnings("NullAway") // Only the real transport reads a node's key.
    public Map<String, Node> failOver(Collection<String> communities, Set<Long> failed) {
        Map<String, Node> chosen = new TreeMap<>();
        for (String community : communities) {
            schedule.replicasOf(community).stream()
                    .filter(id -> !failed.contains(id))
                    .findFirst()
                    .ifPresent(id -> chosen.put(
                            community,
                            new Node(
                                    id,
                                    "node-" + id,
                                    true,
                                    instant(),
                                    Map.of(),
                                    null,
                                    schedule.releasedNodes ? 1 : NodeMessages.TERMS_PROTOCOL)));
            if (!failed.isEmpty() && committed.isEmpty()) {
                cases.add(chosen.containsKey(community) ? "a replica took over" : "no replica was left");
            }
        }
        return chosen;
    }

    @Override
    public long registryVersion() {
        return 1;
    }

    @Override
    public <T> CompletableFuture<T> post(Node address, String path, Object body, Class<T> type, Duration timeout) {
        if (attempts < 3 && committed.isEmpty()) {
            if (schedule.strikes(Mishap.WAM_RESTART, 0.01)) {
                throw new Killed();
            } else if (schedule.strikes(Mishap.WAM_STALL, 0.01)) {
                attempt();
            }
        }
        SimulatedNode node = nodes.get((int) address.id());
        Optional<Object> answer = deliver(address.id(), node, body);
        boolean tooLate =
                answer.isPresent() && mayBreakDown(address.id()) && schedule.strikes(Mishap.REPLY_TOO_LATE, 0.01);
        node.brokeDown |= tooLate;
        long endMillis = nowMillis
                + (tooLate
                        ? timeout.toMillis()
                        : node.tookMillis + (schedule.strikes(Mishap.REPLY_LATE, 0.05) ? 2000 : 5));
        // Requests to several nodes run side by side, so time passes only when the WAM waits for one.
        return new CompletableFuture<>() {
            @Override
            public T join() {
                nowMillis = Math.max(nowMillis, endMillis);
                if (tooLate) {
                    throw new CompletionException(new HttpTimeoutException("no answer"));
                }
                return type.cast(
                        answer.orElseThrow(() -> new CompletionException(new IOException("broken or refused"))));
            }
        };
    }

    private Optional<Object> deliver(long id, SimulatedNode node, Object body) {
        double chance = body instanceof SharesRequest ? 0.06 : 0.015;
        String when = body instanceof SharesRequest ? " before the shares" : " in a round";
        if (!node.dead && mayBreakDown(id) && schedule.strikes(Mishap.NODE_DEATH, chance)) {
            node.dead = true;
            node.brokeDown = true;
            cases.add("death" + when);
        }
        if (node.dead || troubles(node, Mishap.REQUEST_LOST, chance)) {
            return Optional.empty();
        }
        if (troubles(node, Mishap.NODE_RESTART, chance)) {
            node.restart();
            cases.add("restart" + when);
        }
        List<Object> earlier = delivered.computeIfAbsent(id, key -> new ArrayList<>());
        if (!earlier.isEmpty() && schedule.strikes(Mishap.OLD_REQUEST_OVERTAKEN, 0.1)) {
            node.take(earlier.get(schedule.random.nextInt(earlier.size())));
        }
        earlier.add(body);
        if (schedule.strikes(Mishap.REQUEST_REPEATED, 0.05)) {
            node.take(body);
        }
        Optional<Object> answer = node.take(body);
        return troubles(node, Mishap.REPLY_LOST, chance) ? Optional.empty() : answer;
    }

    /** A node is forgiven one such fault. */
    private boolean troubles(SimulatedNode node, Mishap mishap, double chance) {
        if ((schedule.recoverable && node.troubled) || !schedule.strikes(mishap, chance)) {
            return false;
        }
        node.brokeDown |= node.troubled;
        node.troubled = true;
        return true;
    }

    private boolean mayBreakDown(long id) {
        return !schedule.recoverable
                || (nodes.stream().noneMatch(node -> node.brokeDown) && !schedule.replicas.containsValue(List.of(id)));
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(nowMillis);
    }

    @Override
    public ZoneId getZone() {
        return ZoneOffset.UTC;
    }

    @Override
    public Clock withZone(ZoneId zone) {
        throw new UnsupportedOperationException();
    }
}
