package org.commonwatt.wam.clearing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Samples;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.wire.NodeMessages.CommunityCall;
import org.commonwatt.wire.NodeMessages.RoundRequest;
import org.commonwatt.wire.NodeMessages.RoundResponse;
import org.commonwatt.wire.NodeMessages.SharesRequest;
import org.commonwatt.wire.NodeMessages.SharesResponse;

/** A replica. Like a real one, it joins a repeated round and refuses an earlier round or attempt. */
final class SimulatedNode {
    /** The communities that it has lied about or given up. */
    final Set<String> wronged = new HashSet<>();

    boolean dead;
    boolean troubled;
    boolean brokeDown;
    long tookMillis;

    private final FaultSchedule schedule;
    private final Map<String, SimulatedDesk> desks = new HashMap<>();
    private final Map<String, Mishap> lies = new HashMap<>();
    private int attempt;

    SimulatedNode(FaultSchedule schedule) {
        this.schedule = schedule;
    }

    void restart() {
        desks.clear();
        attempt = 0;
    }

    /** Empty for a refusal. */
    Optional<Object> take(Object message) {
        tookMillis = 0;
        return message instanceof RoundRequest request ? round(request) : shares((SharesRequest) message);
    }

    private Optional<Object> round(RoundRequest request) {
        if (request.attempt() < attempt) {
            return Optional.empty();
        }
        if (request.attempt() > attempt) {
            desks.clear();
            attempt = request.attempt();
        }
        List<Reply> replies = new ArrayList<>();
        for (CommunityCall one : request.communities()) {
            SimulatedDesk desk = desks.computeIfAbsent(one.call().community(), id -> new SimulatedDesk(schedule, one));
            if (request.round() < desk.round) {
                return Optional.empty();
            }
            replies.add(told(request.round(), one.call(), desk.serve(request, one.call())));
            tookMillis = Math.max(tookMillis, desk.tookMillis);
        }
        return Optional.of(new RoundResponse(replies));
    }

    private Optional<Object> shares(SharesRequest request) {
        List<Shares> shares = request.communities().stream()
                .filter(community -> request.attempt() == attempt)
                .flatMap(
                        community -> Optional.ofNullable(desks.get(community))
                                .flatMap(desk -> desk.bidding.shares(request.round()))
                                .stream())
                .toList();
        return shares.size() == request.communities().size()
                ? Optional.of(new SharesResponse(shares))
                : Optional.empty();
    }

    private Reply told(int round, Call call, Reply reply) {
        for (Mishap lie : Mishap.range(Mishap.NODE_GIVES_UP, Mishap.NODE_WRONG_PRICE)) {
            if (!schedule.recoverable && schedule.strikes(lie, 0.002)) {
                lies.putIfAbsent(call.community(), lie);
            }
        }
        Mishap lie = lies.get(call.community());
        boolean invents = schedule.inventedKw != 0 && call.community().equals("c0");
        if (lie == null && !invents) {
            return reply;
        }
        wronged.add(call.community());
        if (lie == Mishap.NODE_GIVES_UP) {
            return Reply.absent(call, "its node ran out of time");
        }
        double offKw = invents ? schedule.inventedKw : lie == Mishap.NODE_WRONG_PRICE ? 0 : round % 2 == 0 ? 3 : -3;
        return new Reply(
                call.community(),
                reply.sharingPrice() + (lie == Mishap.NODE_WRONG_PRICE ? 0.01 : 0),
                reply.exportKw() + offKw,
                1,
                new Samples(
                        reply.samples().prices(),
                        Arrays.stream(reply.samples().exportsKw())
                                .map(kw -> kw + offKw)
                                .toArray()),
                reply.restarted() || lie == Mishap.NODE_NEVER_SETTLES,
                reply.exclusions());
    }
}
