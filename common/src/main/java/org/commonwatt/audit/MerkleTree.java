package org.commonwatt.audit;

import java.util.ArrayList;
import java.util.List;

/**
 * Lets one signature cover every award, while a household sees only its own. Neighbours are hashed in pairs, the
 * smaller first, so a proof needs no left or right. An odd one out moves up as it is.
 */
public final class MerkleTree {
    private final List<List<String>> levels = new ArrayList<>();

    public MerkleTree(List<String> hashes) {
        List<String> level = hashes.isEmpty() ? List.of(Sha256.hex("empty")) : hashes;
        levels.add(level);
        while (level.size() > 1) {
            List<String> above = new ArrayList<>();
            for (int k = 0; k < level.size(); k += 2) {
                above.add(k + 1 < level.size() ? join(level.get(k), level.get(k + 1)) : level.get(k));
            }
            levels.add(above);
            level = above;
        }
    }

    public static MerkleTree ofAwards(List<Award> awards) {
        return new MerkleTree(awards.stream().map(Award::hash).toList());
    }

    public String root() {
        return levels.get(levels.size() - 1).get(0);
    }

    /** The hashes to join, in order, to get from one leaf to the root. */
    public List<String> proof(int leaf) {
        List<String> proof = new ArrayList<>();
        for (int height = 0; height < levels.size(); height++) {
            int sibling = (leaf >> height) ^ 1;
            if (sibling < levels.get(height).size()) {
                proof.add(levels.get(height).get(sibling));
            }
        }
        return proof;
    }

    static String join(String one, String other) {
        return Sha256.hex(one.compareTo(other) <= 0 ? "pair\n" + one + "\n" + other : "pair\n" + other + "\n" + one);
    }
}
