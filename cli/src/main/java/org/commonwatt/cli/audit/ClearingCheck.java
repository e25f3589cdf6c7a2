package org.commonwatt.cli.audit;

import java.util.List;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.Entries;
import org.commonwatt.audit.MerkleTree;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.mechanism.Status;
import org.jspecify.annotations.Nullable;

/** Follows one clearing's records from its opening to its signature. */
final class ClearingCheck {
    private final Entries.Opened opened;
    private int attempts;
    private @Nullable AttemptCheck attempt;
    private @Nullable Entry awards;

    ClearingCheck(Entries.Opened opened) {
        this.opened = opened;
    }

    /** The tolerance of the latest attempt; 0 if there was none. */
    double toleranceKw() {
        return attempt == null ? 0 : attempt.input().settings().toleranceKw();
    }

    Entries.Input input(Entry entry) {
        attempt = new AttemptCheck(entry);
        entry.require(
                attempt.input().attempt() == ++attempts && awards == null,
                "attempt " + attempts + " belongs here, before any awards");
        return attempt.input();
    }

    void round(Entry entry) {
        if (attempt == null || awards != null) {
            throw entry.failure("a round belongs between an input and the awards");
        }
        attempt.round(entry);
    }

    void awards(Entry entry) {
        entry.require(attempt != null && awards == null, "awards come once, after an input");
        awards = entry;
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
        entry.require(
                status == Status.CLEARED
                        || (result.prices() == null && result.communities().isEmpty() && result.flowsKw().length == 0),
                "it has prices, exports or flows, although it did not clear");
        if (attempt == null) {
            return;
        }
        if (awards != null) {
            OutcomeCheck.check(attempt.input(), attempt.equilibrium(), awards, entry);
            entry.require(!awards.record().at().isAfter(opened.deadline()), "it cleared after its deadline");
        }
        attempt.outcome(entry, result);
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

    List<CommunityAwards> allAwards() {
        return awards == null ? List.of() : awards.body(Entries.Awards.class).communities();
    }
}
