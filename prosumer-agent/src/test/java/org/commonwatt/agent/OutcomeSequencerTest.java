package org.commonwatt.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wire.AgentMessages.AwardNotice;
import org.commonwatt.wire.AgentMessages.AwardPage;
import org.junit.jupiter.api.Test;

class OutcomeSequencerTest {
    private final List<Long> handed = new ArrayList<>();
    private final OutcomeSequencer inbox =
            new OutcomeSequencer(null, notice -> handed.add(notice.outcome().clearing()));

    private static AwardNotice notice(long clearing) {
        Interval interval = new Interval(Instant.EPOCH, Instant.EPOCH);
        SignedOutcome outcome = new SignedOutcome(clearing, interval, Status.FAILED, 0, "", "", "", "");
        return new AwardNotice(outcome, null, List.of(), List.of(), List.of());
    }

    @Test
    void startsAtTheFirstClearingItHearsOfAndDropsRepeats() {
        inbox.quoted(7);
        assertThat(inbox.seenClearing()).isEqualTo(6);
        assertThat(inbox.announced(notice(7))).isTrue();
        assertThat(inbox.announced(notice(7))).isFalse();
        assertThat(inbox.isBehind()).isFalse();
        assertThat(handed).containsExactly(7L);
    }

    @Test
    void laterOutcomesWaitForMissedOnes() {
        inbox.announced(notice(1));
        inbox.announced(notice(5));
        assertThat(handed).containsExactly(1L);
        assertThat(inbox.seenClearing()).isEqualTo(5);

        inbox.fetched(new AwardPage(List.of(notice(2)), 2L), 5);
        inbox.announced(notice(8));
        inbox.fetched(new AwardPage(List.of(notice(4), notice(5)), null), 5);
        assertThat(handed).containsExactly(1L, 2L, 4L, 5L);
        assertThat(inbox.isBehind()).isTrue();

        inbox.fetched(new AwardPage(List.of(notice(7)), null), 8);
        assertThat(handed).containsExactly(1L, 2L, 4L, 5L, 7L, 8L);
        assertThat(inbox.isBehind()).isFalse();
    }
}
