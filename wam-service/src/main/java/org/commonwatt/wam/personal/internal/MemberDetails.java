package org.commonwatt.wam.personal.internal;

import java.util.List;
import org.commonwatt.market.Fault;

/**
 * The bean that reads members' details. What it gives must never enter the audit log, a log line or an error.
 *
 * <p>Details belong to one household in one community. Households are numbered from 1 for each id, as in {@code
 * Memberships} and in statements. A former member keeps its details until they are erased.
 */
public interface MemberDetails {
    /**
     * A household that is or was in a community.
     *
     * @param household counts those who have held the id, from 1
     * @param member whether it is in the community now
     */
    record HouseholdDetails(String prosumer, int household, boolean member, PersonalDetails details) {}

    /** One household's details, which are {@link PersonalDetails#NONE} if none are entered or they were erased. */
    PersonalDetails of(String community, String prosumer, int household);

    /** Brings anyone's details into their stored form. Adds to {@code faults}, whose places begin with {@code prefix}. */
    PersonalDetails clean(PersonalDetails sent, String prefix, List<Fault> faults);

    /** Every household that is or was in a community, with details or without, by id and then number. One query. */
    List<HouseholdDetails> ofCommunity(String community);
}
