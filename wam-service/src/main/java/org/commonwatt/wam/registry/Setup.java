package org.commonwatt.wam.registry;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Market;
import org.jspecify.annotations.Nullable;

/**
 * A market's public description, to be put in force in one step.
 *
 * @param profile where it has no settings or bid timeout, those in force stay
 * @param tariff if absent, the one in force stays
 * @param communities are created or changed; any others stay, and must fit the new network too
 * @param tariffs named tariffs to create or change; any others stay
 * @param charges are added to those that there are
 * @param replacePrices whether these tariffs' prices, charges and VAT may take the place of stored ones that differ
 * @param vat periods that are added to those that there are
 */
public record Setup(
        Profile profile,
        int intervalMinutes,
        Network network,
        @Nullable TariffPlan tariff,
        List<CommunitySpec> communities,
        @Nullable List<TariffSpec> tariffs,
        @Nullable List<ChargeSpec> charges,
        @Nullable Boolean replacePrices,
        @Nullable List<VatSpec> vat) {
    /** Leaves the VAT as it is. */
    public Setup(
            Profile profile,
            int intervalMinutes,
            Network network,
            @Nullable TariffPlan tariff,
            List<CommunitySpec> communities,
            @Nullable List<TariffSpec> tariffs,
            @Nullable List<ChargeSpec> charges,
            @Nullable Boolean replacePrices) {
        this(profile, intervalMinutes, network, tariff, communities, tariffs, charges, replacePrices, null);
    }

    /** Leaves named tariffs and charges as they are. */
    public Setup(
            Profile profile,
            int intervalMinutes,
            Network network,
            @Nullable TariffPlan tariff,
            List<CommunitySpec> communities) {
        this(profile, intervalMinutes, network, tariff, communities, null, null, null);
    }

    Profile profileAfter(Profile before) {
        return new Profile(
                profile.name(),
                profile.currency(),
                profile.zone(),
                Objects.requireNonNullElse(profile.settings(), before.clearingSettings()),
                Objects.requireNonNullElse(
                        profile.bidTimeoutMillis(), before.bidTimeout().toMillis()));
    }

    Schedule scheduleAfter(Schedule before) {
        return new Schedule(
                intervalMinutes, before.gateClosureSeconds(), before.deadlineSeconds(), before.rehearsalSeconds());
    }

    /** Every fault of the market that would result, given the rules in force and the communities that stay. */
    List<Fault> faults(Rules before, List<CommunitySpec> staying, Instant now) {
        List<Fault> faults = new ArrayList<>(profile.faults());
        faults.addAll(scheduleAfter(before.schedule()).faults());
        if (tariff != null) {
            faults.addAll(tariff.faults());
        }
        Market whole = network.market(
                null,
                Stream.concat(communities.stream(), staying.stream())
                        .map(spec -> spec.sized(1))
                        .toList());
        // The request does not hold these, so an index into it would name nothing.
        Map<String, String> elsewhere = new HashMap<>();
        for (int k = 0; k < staying.size(); k++) {
            elsewhere.put(
                    "communities[" + (communities.size() + k) + "]",
                    "community '" + staying.get(k).id() + "', which is in the market already");
        }
        whole.faults()
                .forEach(fault -> faults.add(new Fault(
                        elsewhere.getOrDefault(fault.place().replaceFirst("\\..*", ""), fault.place()),
                        fault.cause())));
        before.limits()
                .faults(whole, now)
                .forEach(fault -> faults.add(new Fault("the limits in force, " + fault.place(), fault.cause())));
        return faults;
    }
}
