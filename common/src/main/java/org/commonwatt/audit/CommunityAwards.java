package org.commonwatt.audit;

import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/**
 * The awards of one community in one clearing.
 *
 * @param salt a random secret from which each award's salt is drawn; agents never see it
 */
public record CommunityAwards(
        String community, double sharingPrice, List<String> prosumers, double[] sharedKw, String salt) {
    private static final SecureRandom RANDOM = new SecureRandom();

    public static String newSalt() {
        byte[] salt = new byte[16];
        RANDOM.nextBytes(salt);
        return HexFormat.of().formatHex(salt);
    }

    public List<Award> each() {
        List<Award> awards = new ArrayList<>(prosumers.size());
        for (int j = 0; j < prosumers.size(); j++) {
            String own = Sha256.hex(salt + "\n" + prosumers.get(j)).substring(0, 32);
            awards.add(new Award(prosumers.get(j), community, sharedKw[j], sharingPrice, own));
        }
        return awards;
    }

    public String root() {
        return MerkleTree.ofAwards(each()).root();
    }
}
