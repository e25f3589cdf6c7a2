package org.commonwatt.wam.audit;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.type.filter.AssignableTypeFilter;

/**
 * A {@code change} record holds its details as the WAM's own records are written. So a component that is added to one of
 * these, or to one within them, changes the log. If that is meant, make it optional and add it here.
 */
class ChangeDetailsTest {
    /** The details of every action, and the readings whose hash {@code save-readings} records. */
    private static final Set<String> DETAILS = Set.of(
            "AlertSettings",
            "Assignment",
            "BasisRule",
            "ChargeList",
            "CommunityList",
            "Departure",
            "EndedCharge",
            "EndedVat",
            "ErasedMember",
            "IssuedInvoiceRange",
            "FollowedAddress",
            "KeyView",
            "LimitPlan",
            "NodeAddress",
            "Pause",
            "PaybackRule",
            "Reading",
            "RemovedTariff",
            "Repriced",
            "Restore",
            "Saved",
            "SavedFee",
            "SavedIssuer",
            "SavedMembers",
            "Schedule",
            "Setup",
            "TariffList",
            "VatList",
            "UnfollowedAddress",
            "Voided");

    private static final String SHAPES = """
            AlertSettings: holdSeconds agentsPercent readingsDays
            Assignment: prosumer tariff from
            BasisRule: basis from shortfallPrice surplusPrice importPrice exportPrice
            ChargeList: charges replace
            ChargeSpec: name on perKwh recipient start end
            CommunityList: communities
            CommunitySpec: id bus elasticity
            Constraint: id factors limitKw
            DatedPrice: start end buyPrice sellPrice
            Departure: community prosumer
            EndedCharge: name from
            EndedVat: from
            ErasedMember: community prosumer household
            IssuedInvoiceRange: community month issuer firstNumber lastNumber
            FeedSettings: dueBy fixedSellPrice reading
            FollowedAddress: tariff origin settings
            KeyView: id role label communities prosumers createdAt revokedAt key
            LimitPlan: windows
            Line: fromBus toBus limitKw reactance
            MemberSpec: id maxShareKw tariff
            MonthlyFee: name from amount vatPercent
            Network: rootBus lines constraints
            NodeAddress: id key url
            PaperSettings: balanceStep lineStep rho swing lamTolerance settleBids wamTolerance maxExchanges
            Pause: paused
            PaybackRule: margin rent
            Period: from buyPrice sellPrice
            PriceOptions: unit column select stamp timeZone decimal dateOrder
            Profile: name currency timeZone settings bidTimeoutMillis
            Reading: prosumer start end importKwh exportKwh sharedImportKwh sharedExportKwh estimated
            RemovedTariff: name
            Repriced: from to reason
            Restore: noticedAt sign lastKeptClearing keptUntil lastLostClearing lostChanges nextClearing summary
            Saved: added corrected unchanged ledgerEntries
            SavedFee: community fee
            SavedIssuer: community issuer
            SavedMembers: community members added tariffs returning
            Schedule: intervalMinutes gateClosureSeconds deadlineSeconds rehearsalSeconds
            Settings: algorithm toleranceKw maxRounds paper
            Setup: profile intervalMinutes network tariff communities tariffs charges replacePrices vat
            TariffList: tariffs replace
            TariffPlan: periods
            TariffSpec: name from periods buyMarkup sellMarkup prices
            VatList: vat replace
            VatSpec: percent charges sellers start end
            UnfollowedAddress: tariff
            Voided: clearings reason
            Window: start end fromBus toBus constraint limitKw
            """;

    @Test
    void theDetailsKeepTheirShape() throws ClassNotFoundException {
        var scanner = new ClassPathScanningCandidateComponentProvider(false);
        scanner.addIncludeFilter(new AssignableTypeFilter(Record.class));
        Set<String> shapes = new TreeSet<>();
        for (var found : scanner.findCandidateComponents("org.commonwatt")) {
            Class<?> type = Class.forName(found.getBeanClassName());
            if (DETAILS.contains(type.getSimpleName())) {
                describe(type, shapes);
            }
        }
        assertThat(shapes).containsAll(SHAPES.lines().toList());
    }

    private static void describe(Type type, Set<String> shapes) {
        if (type instanceof ParameterizedType generic) {
            Arrays.stream(generic.getActualTypeArguments()).forEach(argument -> describe(argument, shapes));
        } else if (type instanceof Class<?> record && record.isRecord()) {
            List<String> names = new ArrayList<>();
            for (RecordComponent component : record.getRecordComponents()) {
                names.add(component.getName());
                describe(component.getGenericType(), shapes);
            }
            shapes.add(record.getSimpleName() + ": " + String.join(" ", names));
        }
    }
}
