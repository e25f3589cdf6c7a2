package org.commonwatt.cli.audit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.commonwatt.agent.model.InProcessCommunities;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.RandomMarket;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Settings;
import org.commonwatt.mechanism.Shares;

/** Local markets in this process, whose members drop out and whose nodes restart, vanish or lose their shares. */
final class UnreliableCommunities implements Communities {
    private static final int TROUBLED_ROUNDS = 4;

    private final RandomMarket market;
    private final Settings settings;
    private final Random random;
    private final Map<String, List<Prosumer>> members;
    private final Map<String, Communities> nodes = new HashMap<>();

    UnreliableCommunities(RandomMarket market, Settings settings, Random random) {
        this.market = market;
        this.settings = settings;
        this.random = random;
        members = new HashMap<>(market.membersAs(Prosumer::new));
    }

    @Override
    public List<Reply> round(int number, List<Call> calls) {
        return calls.stream().map(call -> reply(number, call)).toList();
    }

    private Reply reply(int number, Call call) {
        String id = call.community();
        int mishap = number <= TROUBLED_ROUNDS ? random.nextInt(20) : -1;
        List<Exclusion> exclusions = new ArrayList<>();
        if (mishap == 0) {
            return Reply.absent(call, "gone");
        }
        List<Prosumer> present = members.get(id);
        if (mishap == 1 && !present.isEmpty()) {
            exclusions.add(new Exclusion(id, present.get(0).id(), Exclusion.Reason.SILENT, "asleep", false));
            members.put(id, present.subList(1, present.size()));
        }
        if (mishap == 1 || mishap == 2) {
            nodes.remove(id);
        }
        Reply reply = nodes.computeIfAbsent(
                        id, any -> new InProcessCommunities(market.market().utility(), settings, members))
                .round(number, List.of(call))
                .get(0);
        return new Reply(
                id,
                reply.sharingPrice(),
                reply.exportKw(),
                reply.exchanges(),
                reply.samples(),
                reply.restarted(),
                exclusions,
                reply.unsettledKw());
    }

    @Override
    public Optional<List<Shares>> shares(int number, List<Reply> replies) {
        return random.nextInt(4) == 0
                ? Optional.empty()
                : Optional.of(replies.stream()
                        .map(reply -> nodes.get(reply.community())
                                .shares(number, List.of(reply))
                                .orElseThrow()
                                .get(0))
                        .toList());
    }
}
