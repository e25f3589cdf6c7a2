package org.commonwatt.wam.personal;

import java.io.OutputStream;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.commonwatt.audit.Entries;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.audit.AuditLog;
import org.commonwatt.wam.personal.internal.HeldData;
import org.commonwatt.wam.personal.internal.MemberDetails.HouseholdDetails;
import org.commonwatt.wam.registry.internal.Memberships;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Exports and erases what every feature holds about a household. */
@Service
class PersonalData {
    /** The open end of a dated row. */
    private static final Instant FOREVER = Instant.parse("9999-01-01T00:00:00Z");

    private static final List<String> KEPT = List.of(
            "Issued invoices, with the name, address and account on them. They are final, and tax law has them kept.",
            "The member's id with its tariffs, awards, readings and keys' labels in the audit log. A change there would"
                    + " make the whole record unverifiable.",
            "Its readings and its side of the ledger, under that id. Its neighbours' bills are worked out from them.",
            "Backups, exports and files that were made before now. After restoring such a backup, erase again.");

    private final List<HeldData> features;
    private final HouseholdDirectory households;
    private final Memberships memberships;
    private final TransactionTemplate transaction;
    private final AuditLog log;
    private final Clock clock;

    /** As the audit log records an erasure. */
    record ErasedMember(String community, String prosumer, int household) {}

    /**
     * What an erasure has done.
     *
     * @param erased how many rows are gone, by their section of the export
     * @param kept what must stay, and why
     */
    record Erasure(String community, String prosumer, int household, Map<String, Integer> erased, List<String> kept) {}

    PersonalData(
            List<HeldData> features,
            HouseholdDirectory households,
            Memberships memberships,
            TransactionTemplate transaction,
            AuditLog log,
            Clock clock) {
        this.features = features;
        this.households = households;
        this.memberships = memberships;
        this.transaction = transaction;
        this.log = log;
        this.clock = clock;
    }

    /** Covers each community that the household was in, as far as the caller may know it. */
    void export(Caller caller, HouseholdDetails found, OutputStream out) {
        Caller reader = memberships.withPast(caller);
        List<HeldData.Whose> stays = memberships.of(found.prosumer()).stream()
                .filter(joining -> joining.household() == found.household())
                .map(Memberships.Joining::community)
                .distinct()
                .filter(community -> reader.sees(community, found.prosumer()))
                .map(community -> whose(caller, community, found.prosumer(), found.household()))
                .toList();
        ExportWriter writer = new ExportWriter(out, found, clock.instant());
        for (HeldData.Whose whose : stays) {
            writer.community(
                    whose.community(), () -> features.forEach(feature -> feature.export(reader, whose, writer)));
        }
        writer.finish();
    }

    Erasure erase(Caller caller, String community, String prosumer, @Nullable Integer household) {
        HeldData.Whose whose = whose(caller, community, prosumer, household);
        if (whose.member()) {
            throw new RefusedException(
                    409,
                    "still-a-member",
                    "Household " + whose.household() + " of '" + prosumer + "' is still a member. Remove it, issue its"
                            + " last invoice, and then erase it. Or name an earlier household.");
        }
        Map<String, Integer> erased = new TreeMap<>();
        transaction.executeWithoutResult(status -> {
            features.forEach(feature -> erased.putAll(feature.erase(whose)));
            // Last, since a feature may need the ledger's lock, which is always taken before the log's.
            ErasedMember who = new ErasedMember(community, prosumer, whose.household());
            log.append(Entries.Type.CHANGE, null, new Entries.Change(caller.key(), "erase-member", who));
        });
        return new Erasure(community, prosumer, whose.household(), erased, KEPT);
    }

    private HeldData.Whose whose(Caller caller, String community, String prosumer, @Nullable Integer household) {
        HouseholdDetails found = households.find(caller, community, prosumer, household);
        List<Memberships.Joining> all = memberships.of(prosumer);
        List<Memberships.Joining> own = all.stream()
                .filter(one -> one.community().equals(community) && one.household() == found.household())
                .toList();
        int first = all.indexOf(own.get(0));
        int next = all.lastIndexOf(own.get(own.size() - 1)) + 1;
        return new HeldData.Whose(
                community,
                prosumer,
                found.household(),
                found.member(),
                all.stream().skip(next).noneMatch(one -> one.community().equals(community)),
                first == 0 ? Instant.EPOCH : all.get(first).at(),
                next == all.size() ? FOREVER : all.get(next).at(),
                first == 0 ? 0 : all.get(first).lastClearing(),
                next == all.size() ? Long.MAX_VALUE : all.get(next).lastClearing());
    }
}
