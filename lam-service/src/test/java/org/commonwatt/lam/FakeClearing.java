package org.commonwatt.lam;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpClient;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.MerkleTree;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Community;
import org.commonwatt.market.Interval;
import org.commonwatt.market.Market;
import org.commonwatt.market.Member;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Samples;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.Status;
import org.commonwatt.mechanism.WideAreaMarket;
import org.commonwatt.wire.CommunityOutcome;
import org.commonwatt.wire.JsonClient;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.NodeMessages.Announcement;
import org.commonwatt.wire.NodeMessages.CommunityCall;
import org.commonwatt.wire.NodeMessages.RoundRequest;
import org.commonwatt.wire.NodeMessages.RoundResponse;
import org.commonwatt.wire.NodeMessages.SharesRequest;
import org.commonwatt.wire.NodeMessages.SharesResponse;
import org.commonwatt.wire.WamToken;

/** The WAM's calls to a node in one clearing, with the real price loop behind them. */
final class FakeClearing implements Communities {
    static final Tariff UTILITY = new Tariff(0.2, 0.05);
    static final double ELASTICITY = 0.002;
    static final Duration PATIENCE = Duration.ofSeconds(20);
    private static final Interval INTERVAL = new Interval(Instant.EPOCH, Instant.EPOCH.plusSeconds(900));
    private static final AtomicLong IDS = new AtomicLong();

    final long id = IDS.incrementAndGet();
    int attempt = 1;
    long bidTimeoutMillis = PATIENCE.toMillis();
    long timeoutMillis = 2 * PATIENCE.toMillis();

    private final FakeWam wam;
    private final String token;
    private final JsonClient node;
    private final Map<String, List<Member>> members;

    FakeClearing(HttpClient http, FakeWam wam, Map<String, List<Member>> members) {
        this.wam = wam;
        this.token = WamToken.issue(wam.signingKey, FakeWam.NODE, Instant.now().plusSeconds(600));
        this.node = new JsonClient(http, wam.heartbeat.url(), token);
        this.members = new TreeMap<>(members);
    }

    CompletableFuture<List<Reply>> open(int round) {
        return open(
                round,
                members.keySet().stream()
                        .map(community -> new Call(community, ELASTICITY, 0.1, Samples.NONE, null, List.of()))
                        .toList());
    }

    private CompletableFuture<List<Reply>> open(int round, List<Call> calls) {
        RoundRequest request = new RoundRequest(
                id,
                attempt,
                round,
                wam.version(),
                INTERVAL,
                UTILITY,
                Settings.defaults(),
                bidTimeoutMillis,
                timeoutMillis,
                calls.stream()
                        .map(call -> new CommunityCall(call, members.get(call.community())))
                        .toList());
        return post(NodeMessages.ROUNDS, request, RoundResponse.class).thenApply(RoundResponse::replies);
    }

    @Override
    public List<Reply> round(int number, List<Call> calls) {
        return open(number, calls).join();
    }

    @Override
    public Optional<List<Shares>> shares(int number, List<Reply> replies) {
        SharesRequest request = new SharesRequest(
                id, attempt, number, replies.stream().map(Reply::community).toList());
        return Optional.of(
                post(NodeMessages.SHARES, request, SharesResponse.class).join().shares());
    }

    /** Clears the market, and announces the outcome. */
    Outcome clear() {
        List<Community> communities = members.keySet().stream()
                .map(name -> new Community(name, null, ELASTICITY))
                .toList();
        Outcome outcome = WideAreaMarket.clear(
                new Market(UTILITY, null, List.of(), communities, List.of()),
                Settings.defaults(),
                null,
                this,
                round -> {});
        List<CommunityAwards> awards = new ArrayList<>();
        for (Shares shares : outcome.shares()) {
            double price = outcome.communities().get(awards.size()).sharingPrice();
            awards.add(new CommunityAwards(shares.community(), price, shares.prosumers(), shares.sharedKw(), "salt"));
        }
        announce(commit(outcome.status(), awards, outcome.exclusions()));
        return outcome;
    }

    /** Records the clearing as failed, and tells nobody. */
    Announcement fail() {
        return commit(
                Status.FAILED,
                members.keySet().stream()
                        .map(name -> new CommunityAwards(name, 0, List.of(), new double[0], ""))
                        .toList(),
                List.of());
    }

    void announce(Announcement announcement) {
        post(NodeMessages.OUTCOMES, announcement, Void.class).join();
    }

    private Announcement commit(Status status, List<CommunityAwards> awards, List<Exclusion> exclusions) {
        MerkleTree tree =
                new MerkleTree(awards.stream().map(CommunityAwards::root).toList());
        List<CommunityOutcome> parts = new ArrayList<>();
        for (CommunityAwards own : awards) {
            parts.add(new CommunityOutcome(
                    own.community(),
                    UTILITY,
                    own,
                    tree.proof(parts.size()),
                    exclusions.stream()
                            .filter(out -> out.community().equals(own.community()))
                            .toList()));
        }
        Announcement announcement =
                new Announcement(SignedOutcome.sign(wam.signingKey, id, INTERVAL, status, id, "", tree.root()), parts);
        wam.committed.add(announcement);
        return announcement;
    }

    private <T> CompletableFuture<T> post(String path, Object body, Class<T> type) {
        return node.send("POST", path, body, PATIENCE).thenApply(response -> {
            assertThat(response.headers().firstValue(WamToken.PROOF_HEADER))
                    .contains(WamToken.proof(token, Keys.hash(wam.nodeKey)));
            return JsonClient.read(response, type);
        });
    }
}
