package org.commonwatt.wam.registry;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.Vat;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.registry.NamedTariff.Version;
import org.commonwatt.wire.Json;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Named tariffs, members' tariffs, charges and VAT. Writes belong inside {@link Changes#apply}. */
@Component
class PriceStore {
    private static final int MAX_READS = 100;

    private static final DatedTable<Version> VERSIONS = new DatedTable<>(
            "tariff_version",
            "tariff",
            List.of("plan", "buy_markup", "sell_markup"),
            (row, n) -> new Version(
                    row.getString("plan") == null ? null : Json.read(row.getString("plan"), TariffPlan.class),
                    row.getDouble("buy_markup"),
                    row.getDouble("sell_markup")),
            one -> Arrays.asList(
                    one.plan() == null ? null : Json.write(one.plan()), one.buyMarkup(), one.sellMarkup()));
    private static final DatedTable<Tariff> PRICES = new DatedTable<>(
            "tariff_price",
            "tariff",
            List.of("buy_price", "sell_price"),
            (row, n) -> new Tariff(row.getDouble("buy_price"), row.getDouble("sell_price")),
            one -> List.of(one.buyPrice(), one.sellPrice()));
    private static final DatedTable<String> MEMBERS = new DatedTable<>(
            "member_tariff", "prosumer", List.of("tariff"), (row, n) -> row.getString("tariff"), one -> List.of(one));
    private static final DatedTable<Charge> CHARGES = new DatedTable<>(
            "charge",
            "name",
            List.of("side", "per_kwh", "recipient"),
            (row, n) -> new Charge(
                    row.getString("name"),
                    Charge.Side.valueOf(row.getString("side")),
                    row.getDouble("per_kwh"),
                    row.getString("recipient")),
            one -> List.of(one.on().name(), one.perKwh(), one.recipient()));

    private static final String VAT = "VAT";
    private static final DatedTable<Vat> TAXES = new DatedTable<>(
            "tax",
            "name",
            List.of("percent", "charges", "sellers"),
            (row, n) -> new Vat(
                    row.getDouble("percent"),
                    Set.of((String[]) row.getArray("charges").getArray()),
                    Set.of((String[]) row.getArray("sellers").getArray())),
            one -> List.of(
                    one.percent(),
                    one.charges().toArray(String[]::new),
                    one.sellers().toArray(String[]::new)));

    private final JdbcTemplate jdbc;
    private volatile @Nullable StoredPrices cached;

    PriceStore(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    /** Reads again if a change lands between its queries, so that it never gives half of one. */
    StoredPrices read() {
        StoredPrices known = cached;
        for (int reads = 0; reads < MAX_READS; reads++) {
            String revision =
                    requireNonNull(jdbc.queryForObject("select price_revision::text from market", String.class));
            if (known != null && known.revision().equals(revision)) {
                cached = known;
                return known;
            }
            known = new StoredPrices(
                    revision,
                    tariffs(),
                    MEMBERS.read(jdbc),
                    CHARGES.read(jdbc),
                    TAXES.read(jdbc).getOrDefault(VAT, Timeline.empty()));
        }
        throw new ConcurrencyFailureException("Prices changed during each of " + MAX_READS + " reads");
    }

    private Map<String, NamedTariff> tariffs() {
        Map<String, Timeline<Tariff>> prices = PRICES.read(jdbc);
        Map<String, NamedTariff> tariffs = new LinkedHashMap<>();
        VERSIONS.read(jdbc)
                .forEach((name, versions) -> tariffs.put(
                        name, new NamedTariff(name, versions, prices.getOrDefault(name, Timeline.empty()))));
        return Collections.unmodifiableMap(tariffs);
    }

    void saveTariffs(StoredPrices before, List<NamedTariff> tariffs) {
        for (NamedTariff tariff : tariffs) {
            NamedTariff old = before.tariffs().get(tariff.name());
            if (old == null) {
                jdbc.update("insert into tariff (name) values (?)", tariff.name());
                old = new NamedTariff(tariff.name(), Timeline.empty(), Timeline.empty());
            }
            VERSIONS.write(jdbc, tariff.name(), old.versions(), tariff.versions());
            PRICES.write(jdbc, tariff.name(), old.prices(), tariff.prices());
        }
        startRevision();
    }

    void removeTariff(String name) {
        jdbc.update("delete from tariff where name = ?", name);
        startRevision();
    }

    /** Notes that these are members, and gives those who never were before. */
    Set<String> newcomers(List<String> prosumers) {
        return new HashSet<>(jdbc.query(
                "insert into known_prosumer (id) select unnest(?::text[]) on conflict do nothing returning id",
                (row, n) -> row.getString("id"),
                (Object) prosumers.toArray(String[]::new)));
    }

    void saveMembers(StoredPrices before, Map<String, Timeline<String>> members) {
        save(MEMBERS, before.members(), members);
    }

    void saveCharges(StoredPrices before, Map<String, Timeline<Charge>> charges) {
        save(CHARGES, before.charges(), charges);
    }

    void saveVat(StoredPrices before, Timeline<Vat> vat) {
        save(TAXES, Map.of(VAT, before.vat()), Map.of(VAT, vat));
    }

    private <T> void save(DatedTable<T> table, Map<String, Timeline<T>> before, Map<String, Timeline<T>> after) {
        if (after.isEmpty()) {
            return;
        }
        after.forEach(
                (name, timeline) -> table.write(jdbc, name, before.getOrDefault(name, Timeline.empty()), timeline));
        startRevision();
    }

    private void startRevision() {
        jdbc.update("update market set price_revision = gen_random_uuid()");
    }
}
