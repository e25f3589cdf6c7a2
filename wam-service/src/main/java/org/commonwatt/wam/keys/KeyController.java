package org.commonwatt.wam.keys;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Clock;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.Changes;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wire.Keys;
import org.commonwatt.wire.Page;
import org.commonwatt.wire.RefusedException;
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
@RequestMapping("/api/v1/keys")
@Tag(name = "Keys")
class KeyController {
    private static final Set<Role> DELEGATED = EnumSet.of(Role.NODE, Role.PROSUMER, Role.GATEWAY);

    private final KeyRepository keys;
    private final Registry registry;
    private final Changes changes;
    private final Clock clock;

    KeyController(KeyRepository keys, Registry registry, Changes changes, Clock clock) {
        this.keys = keys;
        this.registry = registry;
        this.changes = changes;
        this.clock = clock;
    }

    @Operation(summary = "What the caller's own key is for")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.NODE, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping("/self")
    KeyView ownKey(@AuthenticationPrincipal Caller caller) {
        return keys.findById(caller.key()).orElseThrow().view();
    }

    @Operation(summary = "The keys that the caller may revoke, without their secrets")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping
    Page<KeyView> listKeys(@AuthenticationPrincipal Caller caller) {
        return Page.whole(keys.findAllByOrderById().stream()
                .map(KeyRow::view)
                .filter(key -> manages(caller, key.role(), key.communities()))
                .toList());
    }

    @Operation(summary = "Issue keys. The answer is the only place where they ever appear")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PostMapping
    @ResponseStatus(HttpStatus.CREATED)
    Page<KeyView> issueKeys(@AuthenticationPrincipal Caller caller, @RequestBody KeySpec request) {
        if (!manages(caller, request.role(), request.scope())) {
            throw RefusedException.forbidden(
                    "A community operator issues only node, prosumer and gateway keys, for its own communities.");
        }
        List<KeyView> revealed = new ArrayList<>();
        changes.apply(caller, "issue-keys", () -> {
            BadInputException.throwIfAny(request.faults(registry));
            return request.each()
                    .map(spec -> {
                        String secret = Keys.generate();
                        KeyView view = keys.save(new KeyRow(Keys.hash(secret), spec, clock.instant()))
                                .view();
                        revealed.add(view.revealing(secret));
                        return view;
                    })
                    .toList();
        });
        return Page.whole(revealed);
    }

    @Operation(summary = "Revoke a key: at once here, and on nodes with their next heartbeat")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @DeleteMapping("/{id}")
    KeyView revokeKey(@AuthenticationPrincipal Caller caller, @PathVariable long id) {
        return changes.apply(caller, "revoke-key", () -> {
            KeyRow row = keys.findById(id)
                    .filter(key ->
                            manages(caller, key.caller().role(), key.caller().communities()))
                    .orElseThrow(() -> RefusedException.notFound("key " + id + " that you manage"));
            if (id == caller.key()) {
                throw new RefusedException(
                        409, "own-key", "A key cannot revoke itself. Issue another, and revoke this one with that.");
            }
            row.revoke(clock.instant());
            return row.view();
        });
    }

    private static boolean manages(Caller caller, Role role, List<String> communities) {
        return caller.role() == Role.MARKET_OPERATOR
                || (DELEGATED.contains(role)
                        && !communities.isEmpty()
                        && caller.communities().containsAll(communities));
    }
}
