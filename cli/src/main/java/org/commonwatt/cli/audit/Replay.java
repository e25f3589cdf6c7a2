package org.commonwatt.cli.audit;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.market.BadInputException;
import org.commonwatt.mechanism.Call;
import org.commonwatt.mechanism.Communities;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Reply;
import org.commonwatt.mechanism.Round;
import org.commonwatt.mechanism.Shares;
import org.commonwatt.mechanism.WideAreaMarket;
import org.commonwatt.wire.Json;

/** Runs the WAM's own loop on one attempt's recorded replies. It must post the recorded prices, bit for bit. */
final class Replay implements Communities {
    private final List<Entry> rounds;
    private final Map<String, CommunityAwards> awards = new HashMap<>();
    private int played;

    /** The mechanism would go on, but the attempt was cut off here. */
    private static final class EndOfRecord extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    private Replay(List<Entry> rounds, List<CommunityAwards> awards) {
        this.rounds = rounds;
        awards.forEach(one -> this.awards.put(one.community(), one));
    }

    /** How the mechanism ends on these rounds; empty if they stop before it does. */
    static Optional<Outcome> of(Entry inputEntry, List<Entry> rounds, List<CommunityAwards> awards) {
        Entries.Input input = inputEntry.body(Entries.Input.class);
        Replay replay = new Replay(rounds, awards);
        Outcome outcome;
        try {
            outcome = WideAreaMarket.clear(input.market(), input.settings(), input.start(), replay, replay::compare);
        } catch (EndOfRecord e) {
            return Optional.empty();
        } catch (BadInputException e) {
            throw inputEntry.failure("is no valid market: " + e.faults().get(0));
        }
        if (replay.played < rounds.size()) {
            throw rounds.get(replay.played)
                    .failure("the clearing had ended as " + outcome.status() + " before this round");
        }
        return Optional.of(outcome);
    }

    @Override
    public List<Reply> round(int number, List<Call> calls) {
        if (played == rounds.size()) {
            throw new EndOfRecord();
        }
        Entry entry = rounds.get(played++);
        List<Reply> replies = entry.body(Round.class).replies();
        entry.require(
                replies.stream()
                        .map(Reply::community)
                        .toList()
                        .equals(calls.stream().map(Call::community).toList()),
                "its replies are not from the communities that were in the clearing");
        entry.require(
                replies.stream()
                        .allMatch(reply -> reply.samples().prices().length
                                == reply.samples().exportsKw().length),
                "a reply's samples are malformed");
        return replies;
    }

    /** Where more rounds follow one that was within the tolerance, a node had lost its shares. */
    @Override
    public Optional<List<Shares>> shares(int number, List<Reply> replies) {
        if (played < rounds.size() || !replies.stream().allMatch(reply -> awards.containsKey(reply.community()))) {
            return Optional.empty();
        }
        return Optional.of(replies.stream()
                .map(reply -> requireNonNull(awards.get(reply.community())))
                .map(one -> new Shares(one.community(), one.prosumers(), one.sharedKw()))
                .toList());
    }

    private void compare(Round replayed) {
        Entry entry = rounds.get(played - 1);
        Round recorded = entry.body(Round.class);
        entry.require(recorded.number() == replayed.number(), "round " + replayed.number() + " belongs here");
        entry.require(
                Json.write(recorded.prices()).equals(Json.write(replayed.prices()))
                        && Arrays.equals(recorded.basePrices(), replayed.basePrices()),
                "its prices are not those that the mechanism posts after the replies before it");
        entry.require(
                recorded.residuals().equals(replayed.residuals()),
                "its residuals do not follow from its prices and replies");
    }
}
