package org.commonwatt.audit;

import java.util.HexFormat;

/**
 * What one prosumer shares in one interval, and at what price.
 *
 * @param salt keeps a neighbour who sees this award's hash from guessing the award
 */
public record Award(String prosumer, String community, double sharedKw, double sharingPrice, String salt) {
    /** Numbers enter as their IEEE 754 bits, which every language spells alike. */
    String hash() {
        return Sha256.hex(String.join("\n", "award", prosumer, community, bits(sharedKw), bits(sharingPrice), salt));
    }

    private static String bits(double value) {
        // Adding zero turns -0.0, which JSON readers need not keep, into 0.0.
        return HexFormat.of().toHexDigits(Double.doubleToLongBits(value + 0.0));
    }
}
