package org.commonwatt.wam.personal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.personal.internal.MemberDetails.HouseholdDetails;
import org.commonwatt.wam.personal.internal.PersonalDetails;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.registry.internal.Memberships;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Finds the household that a request means, if the caller may know it, and changes its details. */
@Component
class HouseholdDirectory {
    private final DetailsStore store;
    private final Memberships memberships;
    private final Registry registry;
    private final TransactionTemplate transaction;

    /**
     * A change to one household's details.
     *
     * @param household by default the last that has held the id in this community
     */
    record DetailsChange(String prosumer, @Nullable Integer household, PersonalDetails details) {}

    HouseholdDirectory(
            DetailsStore store, Memberships memberships, Registry registry, TransactionTemplate transaction) {
        this.store = store;
        this.memberships = memberships;
        this.registry = registry;
        this.transaction = transaction;
    }

    /** A community that was removed is still found, since its former members' details may yet be erased. */
    List<HouseholdDetails> all(Caller caller, String community) {
        caller.require(community);
        List<HouseholdDetails> all = store.ofCommunity(community);
        if (all.isEmpty() && !registry.hasCommunity(community)) {
            throw RefusedException.notFound("community '" + community + "'");
        }
        return all;
    }

    /** A household's own key finds only that household. */
    HouseholdDetails find(Caller caller, String community, String prosumer, @Nullable Integer household) {
        memberships.withPast(caller).require(community, prosumer);
        List<HouseholdDetails> holders = store.households(community, prosumer);
        if (holders.isEmpty()) {
            throw RefusedException.notFound("member '" + prosumer + "' in community '" + community + "'");
        }
        HouseholdDetails found = pick(holders, household);
        if (caller.prosumers() != null && !holders.get(holders.size() - 1).equals(found)) {
            throw RefusedException.forbidden("This key is not for another household's data.");
        }
        if (found == null) {
            throw new BadInputException("household", among(holders));
        }
        return found;
    }

    void change(String community, HouseholdDetails whose, PersonalDetails sent) {
        List<Fault> faults = new ArrayList<>();
        PersonalDetails clean = DetailsCheck.clean(sent, "", faults);
        refuseIfAny(faults);
        transaction.executeWithoutResult(status -> store.change(community, whose, clean));
    }

    /** Makes all of the changes or none. */
    void changeAll(Caller caller, String community, List<DetailsChange> changes) {
        Map<String, List<HouseholdDetails>> known =
                all(caller, community).stream().collect(Collectors.groupingBy(HouseholdDetails::prosumer));
        List<Fault> faults = new ArrayList<>();
        Set<HouseholdDetails> seen = new HashSet<>();
        List<Runnable> writes = new ArrayList<>();
        for (int j = 0; j < changes.size(); j++) {
            String place = "members[" + j + "]";
            DetailsChange change = changes.get(j);
            List<HouseholdDetails> holders = known.get(change.prosumer());
            HouseholdDetails whose = holders == null ? null : pick(holders, change.household());
            // The id is not quoted: where a table's columns have slipped, it is a name.
            if (holders == null) {
                faults.add(new Fault(place + ".prosumer", "is not the id of a member or former member"));
            } else if (whose == null) {
                faults.add(new Fault(place + ".household", among(holders)));
            } else if (!seen.add(whose)) {
                faults.add(new Fault(place + ".prosumer", "is listed twice"));
            }
            PersonalDetails clean = DetailsCheck.clean(change.details(), place + ".details.", faults);
            if (whose != null) {
                writes.add(() -> store.change(community, whose, clean));
            }
        }
        refuseIfAny(faults);
        transaction.executeWithoutResult(status -> writes.forEach(Runnable::run));
    }

    static RefusedException refusal(List<Fault> faults) {
        String more = faults.size() > 1 ? " (and " + (faults.size() - 1) + " more)" : "";
        return new RefusedException(400, "bad-input", faults.get(0) + more, faults);
    }

    private static void refuseIfAny(List<Fault> faults) {
        if (!faults.isEmpty()) {
            throw refusal(faults);
        }
    }

    private static @Nullable HouseholdDetails pick(List<HouseholdDetails> holders, @Nullable Integer household) {
        return holders.stream()
                .filter(one -> household == null || one.household() == household)
                .reduce((earlier, later) -> later)
                .orElse(null);
    }

    private static String among(List<HouseholdDetails> holders) {
        return "must be among "
                + holders.stream().map(HouseholdDetails::household).toList();
    }
}
