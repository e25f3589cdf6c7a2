package org.commonwatt.wam.registry;

import java.time.ZoneId;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.market.Interval;
import org.commonwatt.wam.registry.internal.MemberTariff;
import org.commonwatt.wam.registry.internal.PriceBook;
import org.jspecify.annotations.Nullable;

/** Works out each tariff's prices once for an interval, since callers ask for one member after another. */
final class StoredPriceBook implements PriceBook {
    private final StoredPrices stored;
    private final TariffPlan utility;
    private final ZoneId zone;
    private volatile @Nullable Answers last;

    private record Answers(Interval interval, MemberTariff utility, Map<String, MemberTariff> named) {}

    StoredPriceBook(StoredPrices stored, Rules rules) {
        this.stored = stored;
        utility = rules.tariff();
        zone = rules.profile().zone();
    }

    boolean isOf(StoredPrices other, Rules rules) {
        return stored.revision().equals(other.revision())
                && utility.equals(rules.tariff())
                && zone.equals(rules.profile().zone());
    }

    @Override
    public MemberTariff tariffOf(String prosumer, Interval interval) {
        Answers answers = last;
        if (answers == null || !answers.interval().equals(interval)) {
            MemberTariff plain =
                    new MemberTariff(null, utility.at(interval.start(), zone).orElse(null), null);
            answers = new Answers(interval, plain, new ConcurrentHashMap<>());
            last = answers;
        }
        String name = stored.tariffNameOf(prosumer, interval.start());
        return name == null
                ? answers.utility()
                : answers.named()
                        .computeIfAbsent(name, key -> stored.tariff(key).during(interval, zone));
    }

    @Override
    public List<Charge> charges(Interval interval) {
        return stored.charges().values().stream()
                .flatMap(charge -> Stream.ofNullable(charge.at(interval.start())))
                .toList();
    }

    @Override
    public @Nullable Vat vat(Interval interval) {
        return stored.vat().at(interval.start());
    }

    @Override
    public boolean termsDiffer(Collection<String> prosumers, Interval interval) {
        return !charges(interval).isEmpty()
                || vat(interval) != null
                || prosumers.stream().anyMatch(id -> stored.tariffNameOf(id, interval.start()) != null);
    }

    @Override
    public boolean isPlain() {
        return stored.charges().isEmpty()
                && stored.vat().spans().isEmpty()
                && stored.members().isEmpty();
    }
}
