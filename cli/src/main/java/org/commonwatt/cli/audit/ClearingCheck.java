package org.commonwatt.cli.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.MerkleTree;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Community;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;

/** Follows one clearing's records from its opening to its signature, keeping only those of its latest attempt. */
final class ClearingCheck {
    private final Entries.Opened opened;
    private final List<Entry> rounds = new ArrayList<>();
    private int attempts;
    private double toleranceKw;
    private @Nullable Entry input;
    private @Nullable Entry awards;

    ClearingCheck(Entries.Opened opened) {
        this.opened = opened;
    }

    /** That of the attempt that ended the clearing; 0 if there was none. */
    double toleranceKw() {
        return toleranceKw;
    }

    void input(Entry entry) {
        replayUnfinished();
        Entries.Input body = entry.body(Entries.Input.class);
        entry.require(
                body.attempt() == ++attempts && awards == null,
                "attempt " + attempts + " belongs here, before any awards");
        entry.require(
                body.members().stream()
                        .map(Entries.Membership::community)
                        .toList()
                        .equals(body.market().communities().stream()
                                .map(Community::id)
                                .toList()),
                "its lists of members are not those of its communities");
        toleranceKw = body.settings().toleranceKw();
        input = entry;
        rounds.clear();
    }

    void round(Entry entry) {
        entry.require(input != null && awards == null, "a round belongs between an input and the awards");
        rounds.add(entry);
    }

    void awards(Entry entry) {
        entry.require(input != null && awards == null, "awards come once, after an input");
        awards = entry;
    }

    /** The price steps of an attempt that has no outcome must be right as far as they go. */
    void replayUnfinished() {
        if (input != null) {
            Replay.of(input, rounds, List.of());
        }
    }

    void outcome(Entry entry) {
        Entries.Result result = entry.body(Entries.Result.class);
        Status status = result.status();
        entry.require(
                result.attempt() == attempts
                        && status != Status.RUNNING
                        && (status == Status.MISSED) == (attempts == 0),
                "it does not end the clearing's last attempt");
        entry.require(
                (status == Status.CLEARED) == (awards != null), "a clearing has awards if it cleared, and only then");
        if (input == null) {
            return;
        }
        Optional<Outcome> replayed = Replay.of(input, rounds, allAwards());
        if (awards != null) {
            OutcomeCheck.check(input.body(Entries.Input.class), awards, entry);
            entry.require(!awards.record().at().isAfter(opened.deadline()), "it cleared after its deadline");
        }
        // A WAM can fail at any point, so that status follows from no replies.
        if (status != Status.FAILED) {
            Outcome expected = replayed.orElseThrow(() -> entry.failure("the recorded rounds do not end the clearing"));
            entry.require(
                    expected.status() == status,
                    "the recorded rounds end as " + expected.status() + ", not as " + status);
            entry.require(
                    expected.rounds() == result.rounds() && expected.exchanges() == result.exchanges(),
                    "it miscounts the rounds or exchanges");
            entry.require(
                    expected.exclusions().equals(result.exclusions()), "its exclusions are not those of the rounds");
            entry.require(
                    expected.communities().equals(result.communities()),
                    "its prices and exports are not those of the last round");
        }
    }

    void signature(Entry entry, SignedOutcome signed) {
        entry.require(signed.interval().equals(opened.interval()), "it signs another interval than was opened");
        entry.require(
                signed.awardsRoot()
                        .equals(new MerkleTree(allAwards().stream()
                                        .map(CommunityAwards::root)
                                        .toList())
                                .root()),
                "it signs other awards than were recorded");
    }

    private List<CommunityAwards> allAwards() {
        return awards == null ? List.of() : awards.body(Entries.Awards.class).communities();
    }
}
