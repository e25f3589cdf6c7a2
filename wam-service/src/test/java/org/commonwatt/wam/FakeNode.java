package org.commonwatt.wam;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.bidding.Bidding;
import org.commonwatt.market.Terms;
import org.commonwatt.mechanism.Averaging;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Quote;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.NodeMessages;
import org.commonwatt.wire.NodeMessages.Announcement;
import org.commonwatt.wire.NodeMessages.CommunityCall;
import org.commonwatt.wire.NodeMessages.RoundRequest;
import org.commonwatt.wire.NodeMessages.RoundResponse;
import org.commonwatt.wire.NodeMessages.SharesRequest;
import org.commonwatt.wire.NodeMessages.SharesResponse;
import org.commonwatt.wire.WamToken;
import org.slf4j.LoggerFactory;
import tools.jackson.databind.JsonNode;

/**
 * A node as the WAM sees one: real HTTP and the real {@link Bidding}, but its members bid by a method call. An enrolled
 * member that it was not given is offline.
 */
public final class FakeNode implements AutoCloseable {
    /** The outcomes that the WAM has announced, in order. */
    public final List<Announcement> announcements = new CopyOnWriteArrayList<>();

    /** The rounds that the WAM has asked for, in order. */
    public final List<RoundRequest> rounds = new CopyOnWriteArrayList<>();

    /** Members that bid these kW at any price, whatever their models say. */
    public final Map<String, Double> fixedKw = new ConcurrentHashMap<>();

    private record Place(long clearing, int attempt, String community) {}

    private final Map<Place, Bidding> biddings = new HashMap<>();
    private final Map<String, Prosumer> prosumers = new HashMap<>();
    private final Map<String, Integer> connected = new HashMap<>();
    private final ScheduledExecutorService heartbeats = Executors.newSingleThreadScheduledExecutor();
    private final boolean released;
    private final String key;
    private final TestClient wam;
    private final HttpServer server;

    /** A {@code released} one speaks the first protocol, and bounds no bids. */
    FakeNode(TestWam market, Map<String, List<Prosumer>> members, boolean released) {
        this.released = released;
        members.forEach((community, own) -> {
            connected.put(community, own.size());
            own.forEach(prosumer -> prosumers.put(prosumer.id(), prosumer));
        });
        key = market.issue(Role.NODE, List.copyOf(members.keySet()), null);
        wam = market.as(key);
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        serve(NodeMessages.ROUNDS, RoundRequest.class, this::round);
        serve(NodeMessages.SHARES, SharesRequest.class, this::shares);
        serve(NodeMessages.OUTCOMES, Announcement.class, announcements::add);
        server.start();
        market.operator().send("POST", "/nodes/" + heartbeat().get("node") + "/approve", null);
        var unused = heartbeats.scheduleWithFixedDelay(this::keepAlive, 1, 1, TimeUnit.SECONDS);
    }

    private JsonNode heartbeat() {
        String url = "http://127.0.0.1:" + server.getAddress().getPort();
        return wam.send(
                "PUT",
                "/node/heartbeat" + (released ? "" : "?protocol=" + NodeMessages.TERMS_PROTOCOL),
                new NodeMessages.Heartbeat(url, 0, connected));
    }

    private void keepAlive() {
        try {
            heartbeat();
        } catch (RuntimeException e) {
            LoggerFactory.getLogger(FakeNode.class).warn("A heartbeat failed: {}", e.toString());
        }
    }

    private <T> void serve(String path, Class<T> type, Function<T, Object> handler) {
        server.createContext(path, exchange -> {
            try (exchange) {
                answer(
                        exchange,
                        handler.apply(Json.readLenient(exchange.getRequestBody().readAllBytes(), type)));
            }
        });
    }

    private void answer(HttpExchange exchange, Object answer) throws IOException {
        String token = exchange.getRequestHeaders().getFirst("Authorization").substring("Bearer ".length());
        exchange.getResponseHeaders().add(WamToken.PROOF_HEADER, WamToken.proof(token, Keys.hash(key)));
        byte[] body = Json.writeBytes(answer);
        exchange.sendResponseHeaders(200, body.length);
        exchange.getResponseBody().write(body);
    }

    private RoundResponse round(RoundRequest request) {
        rounds.add(request);
        return new RoundResponse(
                request.communities().stream().map(one -> reply(request, one)).toList());
    }

    private Reply reply(RoundRequest request, CommunityCall asked) {
        Call call = asked.call();
        Bidding bidding = biddings.computeIfAbsent(
                new Place(request.clearing(), request.attempt(), call.community()),
                place -> released
                        ? new Bidding(call.community(), asked.members(), request.settings(), request.utility())
                        : Bidding.bounded(call.community(), asked.members(), request.settings(), request.utility()));
        if (bidding.shares(request.round()).isEmpty()) {
            bidding.open(request.round(), call, prosumers::containsKey);
        }
        while (bidding.quote().isPresent()) {
            Quote quote = bidding.quote().orElseThrow();
            int exchange = bidding.exchange();
            for (Prosumer prosumer : prosumers.values()) {
                if (bidding.exchange() == exchange && bidding.awaits(prosumer.id())) {
                    bidding.bidsOnTerms(prosumer.id());
                    bidding.bid(exchange, prosumer.id(), bid(prosumer, bidding, quote, call.elasticity(), request));
                }
            }
            bidding.expire(exchange);
        }
        return bidding.reply().orElseThrow();
    }

    private double[] bid(Prosumer prosumer, Bidding bidding, Quote quote, double elasticity, RoundRequest request) {
        Terms terms = bidding.terms(prosumer.id());
        DoubleBinaryOperator response = (price, a) -> fixedKw.getOrDefault(
                prosumer.id(),
                terms == null ? prosumer.shareKw(price, a, request.utility()) : prosumer.shareKwOn(terms, price, a));
        Averaging averaging = quote.averaging();
        return Arrays.stream(quote.prices())
                .map(price -> averaging == null
                        ? response.applyAsDouble(price, elasticity)
                        : Averaging.bidKw(
                                price,
                                elasticity,
                                averaging.rho(),
                                averaging.previousKw(bidding.indexOf(prosumer.id())),
                                response))
                .toArray();
    }

    private SharesResponse shares(SharesRequest request) {
        return new SharesResponse(request.communities().stream()
                .map(community -> biddings.get(new Place(request.clearing(), request.attempt(), community)))
                .map(bidding -> bidding.shares(request.round()).orElseThrow())
                .toList());
    }

    @Override
    public void close() {
        if (!heartbeats.isShutdown()) {
            heartbeats.shutdownNow();
            server.stop(0);
        }
    }
}
