package org.commonwatt.wam.registry;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.internal.Memberships;
import org.commonwatt.wire.Page;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/communities/{community}/members")
@Tag(name = "Communities")
class MemberController {
    private final Memberships memberships;
    private final Registry registry;
    private final Changes changes;
    private final CommunityRepository communities;
    private final ProsumerRepository prosumers;
    private final RegistryStore store;
    private final PriceChanges prices;
    private final PriceStore priceStore;
    private final ApplicationEventPublisher events;

    /**
     * Members to add or change.
     *
     * @param tariffFrom when their tariffs take effect; if absent, now, or the beginning for one who never was a member
     * @param returning whether those who are added are the households that last held their ids, and keep their history
     */
    record MemberList(
            List<MemberSpec> members,
            @Nullable Instant tariffFrom,
            @Nullable Boolean returning) {}

    /** What was saved, which of the members are new, and any changes of tariff. */
    record SavedMembers(
            String community,
            List<MemberSpec> members,
            List<String> added,
            @Nullable List<PriceChanges.Assignment> tariffs,
            @Nullable Boolean returning) {}

    MemberController(
            Registry registry,
            Changes changes,
            CommunityRepository communities,
            ProsumerRepository prosumers,
            RegistryStore store,
            PriceChanges prices,
            PriceStore priceStore,
            ApplicationEventPublisher events,
            Memberships memberships) {
        this.memberships = memberships;
        this.registry = registry;
        this.changes = changes;
        this.communities = communities;
        this.prosumers = prosumers;
        this.store = store;
        this.prices = prices;
        this.priceStore = priceStore;
        this.events = events;
    }

    @Operation(summary = "A community's members")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping
    Page<MemberSpec> listMembers(@AuthenticationPrincipal Caller caller, @PathVariable String community) {
        caller.require(community);
        communities.named(community);
        StoredPrices stored = priceStore.read();
        Instant now = prices.now();
        return Page.whole(registry.membersOf(community).stream()
                .map(one -> new MemberSpec(one.id(), one.maxShareKw(), stored.tariffNameOf(one.id(), now)))
                .toList());
    }

    @Operation(summary = "Add members, or change the cap and tariff of those who are in already: all or none")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PostMapping
    SavedMembers saveMembers(
            @AuthenticationPrincipal Caller caller, @PathVariable String community, @RequestBody MemberList request) {
        caller.require(community);
        BadInputException.throwIfAny(faults(request.members()));
        Dated.requireStart(request.tariffFrom(), "tariffFrom");
        return changes.apply(caller, "save-members", () -> {
            communities.named(community);
            Map<String, ProsumerRow> existing =
                    prosumers
                            .findAmong(request.members().stream()
                                    .map(MemberSpec::id)
                                    .toArray(String[]::new))
                            .stream()
                            .collect(Collectors.toMap(row -> row.spec().id(), row -> row));
            List<String> added = new ArrayList<>();
            List<Fault> taken = new ArrayList<>();
            for (int j = 0; j < request.members().size(); j++) {
                MemberSpec member = request.members().get(j);
                ProsumerRow row = existing.get(member.id());
                if (row == null) {
                    store.addMember(community, member);
                    added.add(member.id());
                } else if (row.community().equals(community)) {
                    row.change(member);
                } else {
                    taken.add(new Fault(
                            "members[" + j + "].id", "'" + member.id() + "' is a member of another community"));
                }
            }
            if (!taken.isEmpty()) {
                throw new RefusedException(
                        409, "member-elsewhere", "A prosumer belongs to exactly one community.", taken);
            }
            boolean returning = Boolean.TRUE.equals(request.returning());
            if (returning) {
                added.forEach(id -> requireFormer(caller, id));
            }
            Instant now = prices.now();
            prices.endTariffs(memberships.join(community, added, returning), now);
            List<PriceChanges.Assignment> tariffs = prices.assign(
                    request.members(), request.tariffFrom(), priceStore.newcomers(added), "members[%d].tariff");
            return new SavedMembers(
                    community, request.members(), added, tariffs.isEmpty() ? null : tariffs, returning ? true : null);
        });
    }

    @Operation(summary = "Remove a member, and take it off every key. Its history stays")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @DeleteMapping("/{prosumer}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeMember(
            @AuthenticationPrincipal Caller caller, @PathVariable String community, @PathVariable String prosumer) {
        caller.require(community);
        changes.apply(caller, "remove-member", () -> {
            prosumers.delete(prosumers.named(community, prosumer));
            Departure departure = new Departure(community, prosumer);
            events.publishEvent(departure);
            return departure;
        });
    }

    /** Only one who may read a household's history may hand it to a new key. */
    private void requireFormer(Caller caller, String prosumer) {
        List<Memberships.Joining> earlier = memberships.of(prosumer);
        if (earlier.isEmpty()) {
            throw new BadInputException("returning", "'" + prosumer + "' never was a member");
        }
        caller.require(earlier.get(earlier.size() - 1).community());
    }

    private static List<Fault> faults(List<MemberSpec> members) {
        List<Fault> faults = new ArrayList<>();
        Set<String> ids = new HashSet<>();
        for (int j = 0; j < members.size(); j++) {
            MemberSpec member = members.get(j);
            Ids.check(member.id(), "members[" + j + "].id", faults);
            if (!ids.add(member.id())) {
                faults.add(new Fault("members[" + j + "].id", "'" + member.id() + "' is listed twice"));
            }
            if (member.maxShareKw() != null && !(member.maxShareKw() >= 0 && Double.isFinite(member.maxShareKw()))) {
                faults.add(new Fault("members[" + j + "].maxShareKw", "must be 0 or more, not " + member.maxShareKw()));
            }
        }
        return faults;
    }
}
