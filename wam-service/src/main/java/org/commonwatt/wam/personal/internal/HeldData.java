package org.commonwatt.wam.personal.internal;

import java.time.Instant;
import java.util.Map;
import java.util.Set;
import org.commonwatt.wam.access.Caller;

/** What one feature holds about a household. Every such bean takes part in an export and in an erasure. */
public interface HeldData {
    /**
     * A household's time with an id in one community. It reaches until the id next joined anywhere.
     *
     * @param member whether it is in the community now
     * @param last whether no other household has held the id in this community since
     * @param afterClearing its clearings are those after this one, up to and including {@code lastClearing}
     */
    record Whose(
            String community,
            String prosumer,
            int household,
            boolean member,
            boolean last,
            Instant from,
            Instant to,
            long afterClearing,
            long lastClearing) {}

    /** Takes an export as it is read, so that none is ever in memory. It may block, so hold no transaction. */
    interface Sink {
        /** Begins a list, and ends the one before. */
        void section(String name);

        void add(Object item);
    }

    /** The tables whose rows {@link #export} gives. A test holds these against the schema. */
    Set<String> tables();

    /** Writes its sections. The caller is known to be allowed. */
    void export(Caller caller, Whose whose, Sink out);

    /** Deletes what need not stay of a former member, inside a transaction. Gives the rows deleted, by section. */
    default Map<String, Integer> erase(Whose whose) {
        return Map.of();
    }
}
