package org.commonwatt.wam.registry;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wire.Page;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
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
@RequestMapping("/api/v1/charges")
@Tag(name = "Prices")
class ChargeController {
    private final Changes changes;
    private final PriceChanges prices;
    private final PriceStore store;

    /**
     * Charges to add.
     *
     * @param replace whether they may take the place of stored ones of the same name, where their dates overlap
     */
    record ChargeList(List<ChargeSpec> charges, @Nullable Boolean replace) {}

    record EndedCharge(String name, Instant from) {}

    ChargeController(Changes changes, PriceChanges prices, PriceStore store) {
        this.changes = changes;
        this.prices = prices;
        this.store = store;
    }

    @Operation(summary = "All charges on shared energy, past and coming ones too")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY, Role.VIEWER})
    @GetMapping
    Page<ChargeSpec> listCharges() {
        return Page.whole(store.read().charges().values().stream()
                .flatMap(charge -> charge.spans().stream())
                .map(ChargeSpec::of)
                .toList());
    }

    @Operation(summary = "Add charges: all or none")
    @Allowed
    @PostMapping
    ChargeList saveCharges(@AuthenticationPrincipal Caller caller, @RequestBody ChargeList request) {
        return changes.apply(caller, "save-charges", () -> {
            prices.saveCharges(request.charges(), Boolean.TRUE.equals(request.replace()));
            return request;
        });
    }

    @Operation(summary = "End a charge from a time on, by default now. Earlier intervals keep it")
    @Allowed
    @DeleteMapping("/{charge}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void endCharge(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String charge,
            @RequestParam(required = false) @Nullable Instant from) {
        Dated.requireStart(from, "from");
        changes.apply(caller, "end-charge", () -> {
            StoredPrices before = store.read();
            Timeline<Charge> stored = before.charges().get(charge);
            if (stored == null) {
                throw RefusedException.notFound("charge '" + charge + "'");
            }
            Instant end = Objects.requireNonNullElseGet(from, prices::now);
            store.saveCharges(before, Map.of(charge, stored.without(Dated.of(end, null, charge))));
            return new EndedCharge(charge, end);
        });
    }
}
