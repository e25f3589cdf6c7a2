package org.commonwatt.wam.registry;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.internal.Memberships;
import org.commonwatt.wire.Page;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/vat")
@Tag(name = "Prices")
class VatController {
    private final Changes changes;
    private final PriceChanges prices;
    private final PriceStore store;
    private final Registry registry;
    private final Memberships memberships;

    /**
     * Periods of VAT to add.
     *
     * @param replace whether they may take the place of stored ones, where their dates overlap
     */
    record VatList(List<VatSpec> vat, @Nullable Boolean replace) {}

    record EndedVat(Instant from) {}

    VatController(Changes changes, PriceChanges prices, PriceStore store, Registry registry, Memberships memberships) {
        this.changes = changes;
        this.prices = prices;
        this.store = store;
        this.registry = registry;
        this.memberships = memberships;
    }

    @Operation(summary = "The VAT on shared energy, past and coming too, with those sellers whom the key may know")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping
    Page<VatSpec> listVat(@AuthenticationPrincipal Caller caller) {
        Set<String> own = caller.communities().stream()
                .flatMap(community -> registry.membersOf(community).stream()
                        .map(MemberSpec::id)
                        .filter(id -> caller.sees(community, id)))
                .collect(Collectors.toSet());
        return Page.whole(store.read().vat().spans().stream()
                .map(span -> new VatSpec(
                        span.value().percent(),
                        List.copyOf(span.value().charges()),
                        span.value().sellers().stream()
                                .filter(id -> caller.role() == Role.MARKET_OPERATOR || own.contains(id))
                                .toList(),
                        Dated.shown(span.start()),
                        Dated.shown(span.end())))
                .toList());
    }

    @Operation(summary = "Set the VAT for some periods: all or none")
    @Allowed
    @PostMapping
    VatList saveVat(@AuthenticationPrincipal Caller caller, @RequestBody VatList request) {
        return changes.apply(caller, "save-vat", () -> {
            VatChanges.save(
                    store,
                    request.vat(),
                    Boolean.TRUE.equals(request.replace()),
                    id -> !memberships.of(id).isEmpty());
            return request;
        });
    }

    @Operation(summary = "End the VAT from a time on, by default now. Earlier intervals keep it")
    @Allowed
    @DeleteMapping
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void endVat(@AuthenticationPrincipal Caller caller, @RequestParam(required = false) @Nullable Instant from) {
        Dated.requireStart(from, "from");
        changes.apply(caller, "end-vat", () -> {
            StoredPrices before = store.read();
            Instant end = Objects.requireNonNullElseGet(from, prices::now);
            store.saveVat(before, before.vat().without(Dated.of(end, null, "")));
            return new EndedVat(end);
        });
    }
}
