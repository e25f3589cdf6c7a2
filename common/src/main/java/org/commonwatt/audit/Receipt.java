package org.commonwatt.audit;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A household's evidence of one award, and of the log as it stood when the award was made. */
public record Receipt(SignedOutcome outcome, Award award, List<String> proof) {
    private record Pair(String hash, String sibling) {}

    /** Whether the proof leads from the award to the outcome's root. The signature is checked apart, once for all. */
    public boolean provesAward() {
        return prover().test(this);
    }

    /** {@link #provesAward} for many receipts. Neighbours' proofs soon meet, and each step is hashed only once. */
    public static Predicate<Receipt> prover() {
        Map<Pair, String> joined = new HashMap<>();
        return receipt -> {
            String hash = receipt.award.hash();
            for (String sibling : receipt.proof) {
                hash = joined.computeIfAbsent(
                        new Pair(hash, sibling), pair -> MerkleTree.join(pair.hash(), pair.sibling()));
            }
            return hash.equals(receipt.outcome.awardsRoot());
        };
    }
}
