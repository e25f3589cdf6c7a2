package org.commonwatt.market;

import java.util.List;
import java.util.stream.Collectors;

/** An input that was refused, with every fault found in it. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient List<Fault> faults;

    public BadInputException(List<Fault> faults) {
        super(faults.stream().map(Fault::toString).collect(Collectors.joining("\n")));
        this.faults = List.copyOf(faults);
    }

    public BadInputException(String place, String cause) {
        this(List.of(new Fault(place, cause)));
    }

    public static void throwIfAny(List<Fault> faults) {
        if (!faults.isEmpty()) {
            throw new BadInputException(faults);
        }
    }

    public List<Fault> faults() {
        return faults;
    }
}
