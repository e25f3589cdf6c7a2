package org.commonwatt.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.commonwatt.audit.CommunityAwards;
import org.commonwatt.audit.SignedOutcome;
import org.commonwatt.audit.SigningKey;
import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Exclusion;
import org.commonwatt.mechanism.Status;
import org.commonwatt.wire.AgentMessages;
import org.commonwatt.wire.AgentMessages.AwardNotice;
import org.commonwatt.wire.CommunityOutcome;
import org.junit.jupiter.api.Test;

class AwardCheckTest {
    private static final SigningKey KEY = SigningKey.generate();
    private static final Interval INTERVAL = new Interval(Instant.EPOCH, Instant.EPOCH.plusSeconds(900));

    private static CommunityAwards awards(String prosumer, double sharedKw) {
        return new CommunityAwards("c", 0.2, List.of(prosumer), new double[] {sharedKw}, "salt");
    }

    private static CheckedOutcome check(
            SigningKey signer, CommunityAwards signed, CommunityAwards sent, Exclusion... exclusions) {
        AwardCheck check = new AwardCheck(SignedOutcome::verifies, KEY.publicKey());
        check.remember(
                new AgentMessages.QuoteNotice(
                        "q",
                        1,
                        INTERVAL,
                        Instant.EPOCH,
                        0.1,
                        null,
                        new double[] {0.1, 0.2},
                        List.of("p"),
                        Map.of(),
                        null),
                Map.of("p", new double[] {1, 2}));
        AwardNotice notice = new CommunityOutcome("c", null, sent, List.of(), List.of(exclusions))
                .notices(SignedOutcome.sign(signer, 1, INTERVAL, Status.CLEARED, 1, "hash", signed.root()))
                .apply(List.of("p"));
        return check.check(notice, List.of("p"));
    }

    private static void assertRefused(CheckedOutcome outcome, String cause) {
        assertThat(outcome.sharedKw("p")).isZero();
        assertThat(outcome.faults()).singleElement().asString().contains(cause);
    }

    @Test
    void takesOnlyASignedAwardThatItBid() {
        assertThat(check(KEY, awards("p", 2), awards("p", 2)).sharedKw("p")).isEqualTo(2);
        assertRefused(check(KEY, awards("p", 1), awards("p", 1)), "did not bid 1.0 kW at 0.2");
        assertRefused(check(KEY, awards("p", 1), awards("p", 2)), "not one that the market signed");
        assertRefused(check(SigningKey.generate(), awards("p", 2), awards("p", 2)), "not signed by the market");
        assertRefused(check(KEY, awards("other", 2), awards("other", 2)), "neither award nor exclusion");
    }

    @Test
    void behindANodeThatNamesNoKeyTheLatestOutcomeDecidesWhetherToBid() {
        AwardCheck check = new AwardCheck(SignedOutcome::verifies, KEY.publicKey());
        SigningKey other = SigningKey.generate();
        assertThat(check.reasonNotToBid(null)).isEmpty();

        check.check(failed(other, 1), List.of("p"));
        assertThat(check.reasonNotToBid(null).orElseThrow()).contains(other.publicKey(), "--market-key");
        assertThat(check.reasonNotToBid(KEY.publicKey())).isEmpty();

        check.check(failed(KEY, 2), List.of("p"));
        assertThat(check.reasonNotToBid(null)).isEmpty();
        assertThat(check.reasonNotToBid(other.publicKey())).isPresent();
    }

    private static AwardNotice failed(SigningKey signer, long clearing) {
        SignedOutcome outcome = SignedOutcome.sign(signer, clearing, INTERVAL, Status.FAILED, clearing, "hash", "root");
        return new AwardNotice(outcome, null, List.of(), List.of(), List.of());
    }

    @Test
    void anAwardFromAStandingBidNeedNotMatchTheAgents() {
        Exclusion silent = new Exclusion("c", "p", Exclusion.Reason.SILENT, "", true);
        assertThat(check(KEY, awards("p", 7), awards("p", 7), silent).sharedKw("p"))
                .isEqualTo(7);
    }
}
