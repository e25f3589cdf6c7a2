package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.billing.internal.Posting;
import org.commonwatt.market.Tariff;
import org.commonwatt.wam.settlement.MemberFigures.ChargeAccount;
import org.jspecify.annotations.Nullable;

/** The form of a row of {@code booking_part}: what one entry adds for one community, as an array for each figure. */
final class BookingPart {
    /** The array columns, with their types, in the order of {@link #write}. */
    static final Map<String, String> COLUMNS = columns();

    /** The array columns, with only the members at the positions from {@code lo} to {@code hi}. */
    static final String SLICED =
            Figure.ALL.stream().map(figure -> figure.column() + "[lo : hi], ").collect(Collectors.joining()) + """
            charges[ : ][lo : hi], charge_names, charge_recipients, prosumers[lo : hi],
            case when cardinality(buy_prices) = 1 then buy_prices else buy_prices[lo : hi] end as buy_prices,
            case when cardinality(sell_prices) = 1 then sell_prices else sell_prices[lo : hi] end as sell_prices,
            accounts, items, for_charges, recipients, energies_kwh, amounts
            """;

    private BookingPart() {}

    /** Each column as an array literal, or null. */
    static List<@Nullable String> write(Collection<MemberFigures> members, List<Posting> others) {
        List<@Nullable String> cells = new ArrayList<>();
        for (Figure figure : Figure.ALL) {
            long[] values =
                    members.stream().mapToLong(one -> one.millionths(figure)).toArray();
            cells.add(Arrays.stream(values).allMatch(value -> value == 0) ? null : SqlArrays.literal(values));
        }
        Set<ChargeAccount> charges = new LinkedHashSet<>();
        members.forEach(one -> charges.addAll(one.charges().keySet()));
        cells.add(
                charges.isEmpty()
                        ? null
                        : charges.stream()
                                .map(charge -> SqlArrays.literal(members.stream()
                                        .mapToLong(one -> one.charges().getOrDefault(charge, 0L))
                                        .toArray()))
                                .collect(Collectors.joining(",", "{", "}")));
        cells.add(charges.isEmpty() ? null : SqlArrays.literal(charges, ChargeAccount::name));
        cells.add(charges.isEmpty() ? null : SqlArrays.literal(charges, ChargeAccount::recipient));
        boolean alike = members.stream().map(MemberFigures::tariff).distinct().count() == 1;
        List<MemberFigures> priced =
                members.stream().limit(alike ? 1 : members.size()).toList();
        cells.add(SqlArrays.literal(
                priced, one -> one.tariff() == null ? null : one.tariff().buyPrice()));
        cells.add(SqlArrays.literal(
                priced, one -> one.tariff() == null ? null : one.tariff().sellPrice()));
        cells.add(SqlArrays.literal(others, Posting::account));
        cells.add(SqlArrays.literal(others, Posting::item));
        cells.add(SqlArrays.literal(others, Posting::charge));
        cells.add(SqlArrays.literal(others, Posting::recipient));
        cells.add(SqlArrays.literal(others, Posting::energyKwh));
        cells.add(SqlArrays.literal(others, Posting::amount));
        return cells;
    }

    /** Adds a row of {@link #SLICED} columns to the books. */
    static void read(ResultSet row, Books books) throws SQLException {
        String community = row.getString("community");
        String[] prosumers = array(row, "prosumers", new String[0]);
        List<MemberFigures> members =
                Stream.of(prosumers).map(id -> books.member(community, id)).toList();
        for (Figure figure : Figure.ALL) {
            Long[] values = array(row, figure.column(), new Long[0]);
            for (int j = 0; j < values.length; j++) {
                members.get(j).add(figure, values[j]);
            }
        }
        String[] names = array(row, "charge_names", new String[0]);
        String[] recipients = array(row, "charge_recipients", new String[0]);
        Long[][] charges = array(row, "charges", new Long[0][]);
        for (int k = 0; k < charges.length; k++) {
            ChargeAccount charge = new ChargeAccount(names[k], recipients[k]);
            for (int j = 0; j < members.size(); j++) {
                members.get(j).add(charge, charges[k][j]);
            }
        }
        Double[] buyPrices = array(row, "buy_prices", new Double[0]);
        Double[] sellPrices = array(row, "sell_prices", new Double[0]);
        for (int j = 0; j < members.size(); j++) {
            int k = buyPrices.length == 1 ? 0 : j;
            members.get(j).setTariff(buyPrices[k] == null ? null : new Tariff(buyPrices[k], sellPrices[k]));
        }
        readOthers(row, community, books);
    }

    static Posting.Account account(String name) {
        return Posting.Account.valueOf(constant(name));
    }

    static Posting.Item item(String name) {
        return Posting.Item.valueOf(constant(name));
    }

    private static void readOthers(ResultSet row, @Nullable String community, Books books) throws SQLException {
        String[] accounts = array(row, "accounts", new String[0]);
        String[] items = array(row, "items", new String[0]);
        String[] charges = array(row, "for_charges", new String[0]);
        String[] recipients = array(row, "recipients", new String[0]);
        BigDecimal[] energies = array(row, "energies_kwh", new BigDecimal[0]);
        BigDecimal[] amounts = array(row, "amounts", new BigDecimal[0]);
        for (int k = 0; k < accounts.length; k++) {
            books.add(new Posting(
                    account(accounts[k]),
                    item(items[k]),
                    community,
                    null,
                    energies[k],
                    amounts[k],
                    charges[k],
                    recipients[k]));
        }
    }

    private static String constant(String name) {
        return name.toUpperCase(Locale.ROOT).replace('-', '_');
    }

    @SuppressWarnings("unchecked") // The driver gives an array of the column's own type.
    private static <T> T[] array(ResultSet row, String column, T[] ifNull) throws SQLException {
        java.sql.Array array = row.getArray(column);
        return array == null ? ifNull : (T[]) array.getArray();
    }

    private static Map<String, String> columns() {
        Map<String, String> types = new LinkedHashMap<>();
        Figure.ALL.forEach(figure -> types.put(figure.column(), "bigint"));
        types.put("charges", "bigint");
        List.of("charge_names", "charge_recipients").forEach(name -> types.put(name, "text"));
        List.of("buy_prices", "sell_prices").forEach(name -> types.put(name, "float8"));
        List.of("accounts", "items", "for_charges", "recipients").forEach(name -> types.put(name, "text"));
        List.of("energies_kwh", "amounts").forEach(name -> types.put(name, "numeric"));
        return Collections.unmodifiableMap(types);
    }
}
