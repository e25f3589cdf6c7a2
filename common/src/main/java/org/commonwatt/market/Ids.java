package org.commonwatt.market;

import java.util.List;

/** The rule for ids of buses, communities, prosumers and constraints. */
public final class Ids {
    private static final int MAX_LENGTH = 200;

    private Ids() {}

    /** Adds a fault to {@code faults} if {@code id} is not usable. */
    public static void check(String id, String place, List<Fault> faults) {
        if (id.isBlank()) {
            faults.add(new Fault(place, "is blank"));
        } else if (id.length() > MAX_LENGTH) {
            faults.add(new Fault(place, "is longer than " + MAX_LENGTH + " characters"));
        } else if (id.equals(".") || id.equals("..")) {
            faults.add(new Fault(place, "cannot be '" + id + "', which has another meaning in an address"));
        } else if (!id.equals(id.strip())) {
            faults.add(new Fault(place, "starts or ends with a space"));
        } else if (id.codePoints()
                .anyMatch(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE)) {
            faults.add(new Fault(place, "holds a line break or another control character"));
        }
    }
}
