package org.commonwatt.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.function.Predicate;
import org.commonwatt.market.Interval;
import org.commonwatt.mechanism.Status;
import org.junit.jupiter.api.Test;

class ReceiptTest {
    @Test
    void hashesAsTheStandardDoes() {
        assertThat(Sha256.hex("abc")).isEqualTo("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    }

    @Test
    void soundNeighboursDoNotVouchForAWrongReceipt() {
        List<Award> awards =
                new CommunityAwards("c", 0.1, List.of("a", "b", "d", "e"), new double[] {1, 2, 3, 4}, "salt").each();
        MerkleTree tree = MerkleTree.ofAwards(awards);
        SignedOutcome outcome = SignedOutcome.sign(
                SigningKey.generate(),
                1,
                new Interval(Instant.EPOCH, Instant.EPOCH.plusSeconds(900)),
                Status.CLEARED,
                1,
                Sha256.hex("record"),
                tree.root());
        Predicate<Receipt> proves = Receipt.prover();
        for (int j = 0; j < awards.size(); j++) {
            assertThat(proves).accepts(new Receipt(outcome, awards.get(j), tree.proof(j)));
        }
        Award first = awards.get(0);
        assertThat(proves)
                .rejects(
                        new Receipt(outcome, new Award("a", "c", 9, 0.1, first.salt()), tree.proof(0)),
                        new Receipt(outcome, first, List.of(tree.proof(0).get(0), Sha256.hex("other"))),
                        new Receipt(outcome, first, tree.proof(0).subList(0, 1)));
    }
}
