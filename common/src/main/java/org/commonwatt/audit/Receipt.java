package org.commonwatt.audit;

import java.util.List;

/** A household's evidence of one award, and of the log as it stood when the award was made. */
public record Receipt(SignedOutcome outcome, Award award, List<String> proof) {
    /** Whether the proof leads from the award to the outcome's root. The signature is checked apart, once for all. */
    public boolean provesAward() {
        String hash = award.hash();
        for (String sibling : proof) {
            hash = MerkleTree.join(hash, sibling);
        }
        return hash.equals(outcome.awardsRoot());
    }
}
