package org.commonwatt.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.Map;
import org.commonwatt.audit.internal.LogFormat;
import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Status;
import org.junit.jupiter.api.Test;

/** Agents and verifiers in the field build these texts for themselves, so they can never change. */
class SignedTextsTest {
    private static final SigningKey KEY = SigningKey.generate();
    private static final Instant NOON = Instant.parse("2030-06-01T12:00:00Z");

    @Test
    void anOutcome() {
        SignedOutcome signed = SignedOutcome.sign(
                KEY, 7, new Interval(NOON, NOON.plusSeconds(900)), Status.NOT_CONVERGED, 41, "hash", "root");
        assertThat(signed.signature())
                .isEqualTo(
                        KEY.sign(
                                "commonwatt-outcome-1\n7\n2030-06-01T12:00:00Z\n2030-06-01T12:15:00Z\nnot-converged\n41\nhash\nroot"));
    }

    @Test
    void aSeal() {
        assertThat(Seal.sign(KEY, 38, 47, "head").line())
                .isEqualTo(
                        "{\"seal\":{\"format\":1,\"first\":38,\"last\":47,\"head\":\"head\",\"publicKey\":\"%s\",\"signature\":\"%s\"}}",
                        KEY.publicKey(), KEY.sign("commonwatt-export-1\n38\n47\nhead"));
    }

    @Test
    void anAward() {
        assertThat(new Award("ann", "east", -2, 0.5, "salt").hash())
                .isEqualTo(Sha256.hex("award\nann\neast\nc000000000000000\n3fe0000000000000\nsalt"));
    }

    @Test
    void aChangeRecord() {
        Entries.Change change = new Entries.Change(1L, "pause", Map.of("paused", true));
        String text = LogFormat.write(new AuditRecord<>(2, "prev", NOON, Entries.Type.CHANGE, null, change));
        assertThat(text)
                .isEqualTo("{\"seq\":2,\"prev\":\"prev\",\"at\":\"2030-06-01T12:00:00Z\",\"type\":\"change\","
                        + "\"body\":{\"by\":1,\"action\":\"pause\",\"details\":{\"paused\":true}}}");
        assertThat(LogFormat.body(text, Entries.Change.class)).isEqualTo(change);
    }
}
