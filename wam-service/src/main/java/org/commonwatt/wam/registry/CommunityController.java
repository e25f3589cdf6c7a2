package org.commonwatt.wam.registry;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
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
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/communities")
@Tag(name = "Communities")
class CommunityController {
    private final Registry registry;
    private final Changes changes;
    private final CommunityRepository communities;
    private final ProsumerRepository prosumers;
    private final RegistryStore store;
    private final ApplicationEventPublisher events;

    record CommunityList(List<CommunitySpec> communities) {}

    /** A community with the elasticity that its next clearing will use, which follows its size unless it is fixed. */
    record CommunityView(String id, @Nullable String bus, double elasticity, boolean fixedElasticity, int members) {}

    CommunityController(
            Registry registry,
            Changes changes,
            CommunityRepository communities,
            ProsumerRepository prosumers,
            RegistryStore store,
            ApplicationEventPublisher events) {
        this.registry = registry;
        this.changes = changes;
        this.communities = communities;
        this.prosumers = prosumers;
        this.store = store;
        this.events = events;
    }

    @Operation(summary = "All communities, with their sizes")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping
    Page<CommunityView> listCommunities() {
        Enrolment enrolment = registry.enrolment();
        return Page.whole(enrolment.communities().stream()
                .map(spec -> {
                    int members = enrolment.membersOf(spec.id()).size();
                    return new CommunityView(
                            spec.id(),
                            spec.bus(),
                            spec.sized(members).elasticity(),
                            spec.elasticity() != null,
                            members);
                })
                .toList());
    }

    @Operation(summary = "Create communities, or change the bus and elasticity of those that exist: all or none")
    @Allowed
    @PostMapping
    CommunityList saveCommunities(@AuthenticationPrincipal Caller caller, @RequestBody CommunityList request) {
        return changes.apply(caller, "save-communities", () -> {
            Map<String, CommunityRow> others = new LinkedHashMap<>();
            communities
                    .findAllByOrderByPosition()
                    .forEach(row -> others.put(row.spec().id(), row));
            List<CommunityRow> existing = List.copyOf(others.values());
            request.communities().forEach(spec -> others.remove(spec.id()));
            // The request's communities come first, so that a fault's index matches the request.
            check(Stream.concat(
                    request.communities().stream(), others.values().stream().map(CommunityRow::spec)));
            store.saveCommunities(request.communities(), existing);
            return request;
        });
    }

    @Operation(
            summary =
                    "Remove a community, with its members only if withMembers, and revoke its keys. Its history stays")
    @Allowed
    @DeleteMapping("/{community}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeCommunity(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @RequestParam(defaultValue = "false") boolean withMembers) {
        changes.apply(caller, "remove-community", () -> {
            CommunityRow row = communities.named(community);
            if (!withMembers && prosumers.existsByCommunity(community)) {
                throw new RefusedException(
                        409, "has-members", "Community '" + community + "' still has members. Remove them first.");
            }
            check(communities.findAllByOrderByPosition().stream()
                    .map(CommunityRow::spec)
                    .filter(spec -> !spec.id().equals(community)));
            prosumers.deleteMembersOf(community);
            communities.delete(row);
            Departure departure = new Departure(community, null);
            events.publishEvent(departure);
            return departure;
        });
    }

    private void check(Stream<CommunitySpec> all) {
        BadInputException.throwIfAny(registry.rules()
                .network()
                .market(null, all.map(spec -> spec.sized(1)).toList())
                .faults());
    }
}
