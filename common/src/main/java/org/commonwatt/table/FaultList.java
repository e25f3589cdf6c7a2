package org.commonwatt.table;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;

/** Gathers the faults of one or more files, up to a number that a person would still read. */
public final class FaultList {
    private static final int MAX_FAULTS = 200;
    private static final int MAX_VALUE_LENGTH = 60;

    private final List<Fault> faults = new ArrayList<>();
    private final Set<String> places = new HashSet<>();

    public void add(String place, String cause) {
        if (faults.size() < MAX_FAULTS) {
            faults.add(new Fault(place, cause));
            places.add(place);
        } else if (faults.size() == MAX_FAULTS) {
            faults.add(new Fault(place, "more faults follow from here; only the first " + MAX_FAULTS + " are listed"));
        }
    }

    public void addAll(List<Fault> more) {
        more.forEach(fault -> add(fault.place(), fault.cause()));
    }

    /** Adds a fault unless its place has one: a cell that could not be read fails every later check too. */
    public void addIfFirst(String place, String cause) {
        if (!places.contains(place)) {
            add(place, cause);
        }
    }

    public void throwIfAny() {
        BadInputException.throwIfAny(faults);
    }

    boolean isFull() {
        return faults.size() > MAX_FAULTS;
    }

    /** A user's value as a message shows it: short, and safe to print on a terminal. */
    public static String quote(String value) {
        String shown = value.length() > MAX_VALUE_LENGTH ? value.substring(0, MAX_VALUE_LENGTH) + "..." : value;
        return "'" + shown.replaceAll("[\\p{Cc}\\p{Cf}]", "?") + "'";
    }
}
