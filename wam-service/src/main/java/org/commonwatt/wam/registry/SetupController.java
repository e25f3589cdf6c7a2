package org.commonwatt.wam.registry;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "Market")
class SetupController {
    private final Changes changes;
    private final MarketRepository market;
    private final CommunityRepository communities;
    private final RegistryStore store;
    private final PriceChanges prices;
    private final Clock clock;

    SetupController(
            Changes changes,
            MarketRepository market,
            CommunityRepository communities,
            RegistryStore store,
            PriceChanges prices,
            Clock clock) {
        this.changes = changes;
        this.market = market;
        this.communities = communities;
        this.store = store;
        this.prices = prices;
        this.clock = clock;
    }

    @Operation(
            summary =
                    "Set the profile, interval length, network, tariffs, charges and communities together: all or none")
    @Allowed
    @PutMapping("/api/v1/market")
    Setup loadMarket(@AuthenticationPrincipal Caller caller, @RequestBody Setup setup) {
        return changes.apply(caller, "load-market", () -> {
            MarketRow row = market.only();
            Rules before = row.rules();
            Instant now = clock.instant();
            Set<String> named =
                    setup.communities().stream().map(CommunitySpec::id).collect(Collectors.toSet());
            List<CommunityRow> existing = communities.findAllByOrderByPosition();
            List<CommunitySpec> staying = existing.stream()
                    .map(CommunityRow::spec)
                    .filter(spec -> !named.contains(spec.id()))
                    .toList();
            BadInputException.throwIfAny(setup.faults(before, staying, now));

            row.set(setup.profileAfter(before.profile()), now);
            row.set(setup.scheduleAfter(before.schedule()), now);
            row.set(setup.network());
            row.set(Objects.requireNonNullElse(setup.tariff(), before.tariff()));
            store.saveCommunities(setup.communities(), existing);
            boolean replace = Boolean.TRUE.equals(setup.replacePrices());
            if (setup.tariffs() != null) {
                prices.saveTariffs(setup.tariffs(), replace);
            }
            if (setup.charges() != null) {
                prices.saveCharges(setup.charges(), replace);
            }
            if (setup.vat() != null) {
                prices.saveVat(setup.vat(), replace);
            }
            return setup;
        });
    }
}
