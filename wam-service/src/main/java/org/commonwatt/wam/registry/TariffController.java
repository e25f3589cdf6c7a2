package org.commonwatt.wam.registry;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import java.util.List;
import org.commonwatt.market.BadInputException;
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
@RequestMapping("/api/v1/tariffs")
@Tag(name = "Prices")
class TariffController {
    private final Changes changes;
    private final PriceChanges prices;
    private final PriceStore store;

    /**
     * Tariffs to create or change.
     *
     * @param replace whether prices may take the place of stored ones that differ
     */
    record TariffList(List<TariffSpec> tariffs, @Nullable Boolean replace) {}

    record RemovedTariff(String name) {}

    TariffController(Changes changes, PriceChanges prices, PriceStore store) {
        this.changes = changes;
        this.prices = prices;
        this.store = store;
    }

    @Operation(summary = "All named tariffs")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.VIEWER})
    @GetMapping
    Page<TariffView> listTariffs() {
        StoredPrices stored = store.read();
        return Page.whole(stored.tariffs().values().stream()
                .map(tariff -> TariffView.of(stored, tariff, null))
                .toList());
    }

    @Operation(summary = "One tariff, with the prices that its series has between from and to")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.VIEWER})
    @GetMapping("/{tariff}")
    TariffView showTariff(
            @PathVariable String tariff,
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to) {
        if (from != null && to != null && !to.isAfter(from)) {
            throw new BadInputException("to", "must be after from");
        }
        StoredPrices stored = store.read();
        return TariffView.of(stored, stored.tariff(tariff), Dated.of(from, to, tariff));
    }

    @Operation(summary = "Create tariffs, change them from a time on, or add prices to their series: all or none")
    @Allowed
    @PostMapping
    TariffList saveTariffs(@AuthenticationPrincipal Caller caller, @RequestBody TariffList request) {
        return changes.apply(caller, "save-tariffs", () -> {
            prices.saveTariffs(request.tariffs(), Boolean.TRUE.equals(request.replace()));
            return request;
        });
    }

    @Operation(summary = "Remove a tariff that no member or former member has at any time")
    @Allowed
    @DeleteMapping("/{tariff}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeTariff(@AuthenticationPrincipal Caller caller, @PathVariable String tariff) {
        changes.apply(caller, "remove-tariff", () -> {
            StoredPrices stored = store.read();
            List<String> users = stored.usersOf(stored.tariff(tariff).name());
            if (!users.isEmpty()) {
                throw new RefusedException(
                        409,
                        "tariff-in-use",
                        "Tariff '" + tariff + "' prices past or coming intervals of '" + users.get(0) + "'"
                                + (users.size() > 1 ? " and " + (users.size() - 1) + " more." : "."));
            }
            store.removeTariff(tariff);
            return new RemovedTariff(tariff);
        });
    }
}
