package org.commonwatt.wam.clearing;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.commonwatt.market.Community;
import org.commonwatt.mechanism.Algorithm;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.wam.nodes.Assigner;
import org.commonwatt.wam.nodes.Node;
import org.commonwatt.wam.nodes.NodeClient;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.NodeMessages.RoundResponse;
import org.commonwatt.wire.NodeMessages.SharesRequest;
import org.commonwatt.wire.NodeMessages.SharesResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The local markets of one attempt, over HTTP: one request a node each round, all at once. A node that fails is not
 * asked again in this attempt. Its communities go to another replica or, with none, are left out.
 */
final class NodeCommunities implements Communities {
    private static final Logger LOG = LoggerFactory.getLogger(NodeCommunities.class);

    /** What a node may take beyond waiting for its agents. */
    private static final Duration ALLOWANCE = Duration.ofSeconds(5);

    private final Attempt attempt;
    private final NodeLink link;
    private final Clock clock;
    private final ReplyCheck check;
    private final CurveCheck curves;
    private final NodeRequests requests;
    private final ImposedExclusions imposed;
    private final Map<String, Node> running;
    private final Map<String, String> lastFailure = new HashMap<>();
    private final Set<Long> failed = new HashSet<>();
    private final Set<Long> warned = new HashSet<>();
    private long registryVersion;

    private record Asked<T>(Node node, List<String> communities, CompletableFuture<T> answer) {}

    NodeCommunities(Attempt attempt, Assigner assigner, NodeClient client, Clock clock) {
        this(attempt, NodeLink.of(assigner, client), clock);
    }

    NodeCommunities(Attempt attempt, NodeLink link, Clock clock) {
        this.attempt = attempt;
        this.link = link;
        requests = new NodeRequests(attempt);
        imposed = new ImposedExclusions(attempt, requests);
        curves = new CurveCheck(attempt, requests);
        this.clock = clock;
        check = new ReplyCheck(attempt);
        running = new HashMap<>(link.review());
        registryVersion = link.registryVersion();
    }

    @Override
    public List<Reply> round(int number, List<Call> calls) {
        Map<String, Call> open = new LinkedHashMap<>();
        calls.forEach(call -> open.put(call.community(), imposed.addTo(call)));
        Map<String, Reply> replies = new HashMap<>();
        // Ends, since each pass either answers a node's calls or uses up one of that node's two chances.
        while (open.keySet().stream().anyMatch(running::containsKey)) {
            Duration timeout = roundTimeout();
            for (Asked<RoundResponse> asked : ask(
                    open.keySet(),
                    (node, communities) -> link.post(
                            node,
                            NodeMessages.ROUNDS,
                            requests.round(
                                    node,
                                    number,
                                    registryVersion,
                                    communities.stream().map(open::get).toList(),
                                    bidTimeout(),
                                    timeout),
                            RoundResponse.class,
                            timeout))) {
                await(
                                asked,
                                response -> check.replies(
                                        asked.communities().stream()
                                                .map(open::get)
                                                .toList(),
                                        response.replies()))
                        .ifPresent(response -> response.replies().forEach(reply -> {
                            Call call = requireNonNull(open.remove(reply.community()));
                            replies.put(
                                    reply.community(), imposed.addTo(call, curves.screen(asked.node(), call, reply)));
                        }));
            }
            failOver();
        }
        open.forEach((community, call) -> replies.put(
                community, Reply.absent(call, lastFailure.getOrDefault(community, "it has no approved node"))));
        replies.values().forEach(check::remember);
        return calls.stream()
                .map(call -> requireNonNull(replies.get(call.community())))
                .toList();
    }

    @Override
    public Optional<List<Shares>> shares(int number, List<Reply> replies) {
        Map<String, Reply> byCommunity = new LinkedHashMap<>();
        replies.forEach(reply -> byCommunity.put(reply.community(), reply));
        Map<String, Shares> shares = new HashMap<>();
        Duration timeout = within(ALLOWANCE);
        for (Asked<SharesResponse> asked : ask(
                byCommunity.keySet(),
                (node, communities) -> link.post(
                        node,
                        NodeMessages.SHARES,
                        new SharesRequest(attempt.clearing().id(), attempt.number(), number, communities),
                        SharesResponse.class,
                        timeout))) {
            await(
                            asked,
                            response -> check.shares(
                                    asked.communities().stream()
                                            .map(byCommunity::get)
                                            .toList(),
                                    response.shares()))
                    .ifPresent(response -> response.shares().forEach(one -> {
                        double price =
                                requireNonNull(byCommunity.get(one.community())).sharingPrice();
                        if (imposed.admits(asked.node(), price, one)) {
                            shares.put(one.community(), one);
                        }
                    }));
        }
        failOver();
        return shares.size() < replies.size()
                ? Optional.empty()
                : Optional.of(replies.stream()
                        .map(reply -> requireNonNull(shares.get(reply.community())))
                        .toList());
    }

    /** Best effort: an agent that hears nothing fetches its award itself. */
    void announce(OutcomeStore.Stored stored) {
        for (Asked<Void> asked : ask(
                attempt.input().market().communities().stream()
                        .map(Community::id)
                        .toList(),
                (node, communities) -> link.post(
                        node,
                        NodeMessages.OUTCOMES,
                        requests.announcement(node, communities, stored),
                        Void.class,
                        ALLOWANCE))) {
            try {
                asked.answer().join();
            } catch (CompletionException e) {
                LOG.warn("Node {} did not take the outcome: {}", asked.node().id(), JsonClient.describe(e));
            }
        }
    }

    /**
     * Agents that fall silent in different rounds each cost a wait. So that these fit before the deadline, a wait takes
     * at most a quarter of the time left. Honest agents keep a quarter of the usual time.
     */
    private Duration bidTimeout() {
        Duration usual = attempt.bidTimeout();
        if (attempt.input().settings().algorithm() != Algorithm.FAST) {
            return usual;
        }
        Duration left = DeadlineException.timeLeft(attempt.clearing(), clock);
        return Collections.min(
                List.of(usual, Collections.max(List.of(left, usual)).dividedBy(4)));
    }

    /** A round of {@code fast} is one exchange. One of {@code paper} is any number, so only the deadline bounds it. */
    private Duration roundTimeout() {
        return within(
                attempt.input().settings().algorithm() == Algorithm.FAST
                        ? bidTimeout().plus(ALLOWANCE)
                        : Duration.ofHours(1));
    }

    private Duration within(Duration wanted) {
        return Collections.min(List.of(wanted, DeadlineException.timeLeft(attempt.clearing(), clock)));
    }

    private <T> List<Asked<T>> ask(
            Collection<String> communities, BiFunction<Node, List<String>, CompletableFuture<T>> send) {
        Map<Long, List<String>> byNode = communities.stream()
                .filter(running::containsKey)
                .collect(Collectors.groupingBy(
                        community -> requireNonNull(running.get(community)).id(), TreeMap::new, Collectors.toList()));
        return byNode.values().stream()
                .map(own -> {
                    Node node = requireNonNull(running.get(own.get(0)));
                    return new Asked<>(node, own, send.apply(node, own));
                })
                .toList();
    }

    /** A node gets one more chance after a failure that cost no waiting, since a lost connection is not a dead node. */
    private <T> Optional<T> await(Asked<T> asked, Function<T, Optional<String>> fault) {
        String failure;
        boolean timedOut = false;
        try {
            T answer = asked.answer().join();
            failure = fault.apply(answer).orElse(null);
            if (failure == null) {
                return Optional.of(answer);
            }
        } catch (CompletionException e) {
            DeadlineException.timeLeft(attempt.clearing(), clock);
            failure = JsonClient.describe(e);
            timedOut = e.getCause() instanceof java.net.http.HttpTimeoutException;
        }
        String detail = "node " + asked.node().id() + " failed: " + ReplyCheck.printable(failure);
        LOG.warn("{} ({})", detail, asked.node().url());
        asked.communities().forEach(community -> lastFailure.put(community, detail));
        if (timedOut || !warned.add(asked.node().id())) {
            failed.add(asked.node().id());
        }
        return Optional.empty();
    }

    private void failOver() {
        List<String> stranded = running.entrySet().stream()
                .filter(entry -> failed.contains(entry.getValue().id()))
                .map(Map.Entry::getKey)
                .toList();
        if (!stranded.isEmpty()) {
            stranded.forEach(running::remove);
            running.putAll(link.failOver(stranded, failed));
            registryVersion = link.registryVersion();
        }
    }
}
