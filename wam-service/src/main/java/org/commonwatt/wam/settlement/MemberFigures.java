package org.commonwatt.wam.settlement;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.Charge;
import org.commonwatt.billing.internal.Decimals;
import org.commonwatt.billing.internal.MemberBill;
import org.commonwatt.billing.internal.NoBillException;
import org.commonwatt.billing.internal.Posting;
import org.commonwatt.billing.internal.Posting.Account;
import org.commonwatt.billing.internal.Posting.Item;
import org.commonwatt.billing.internal.VatAccount;
import org.commonwatt.market.Tariff;
import org.jspecify.annotations.Nullable;

/** One member's part of an interval's books, or of a change to them, in exact millionths. */
final class MemberFigures {
    private final long[] millionths = new long[Figure.ALL.size()];
    private final Map<ChargeAccount, Long> charges = new LinkedHashMap<>();
    private @Nullable Tariff tariff;
    private boolean restBooked;

    record ChargeAccount(String name, String recipient) {}

    static MemberFigures of(MemberBill bill, Basis basis, List<Charge> named, @Nullable Tariff tariff) {
        MemberFigures figures = new MemberFigures();
        figures.tariff = tariff;
        figures.add(Figure.IMPORT_KWH, bill.shared().importKwh());
        figures.add(Figure.EXPORT_KWH, bill.shared().exportKwh());
        figures.add(Figure.REST_KWH, bill.restKwh());
        figures.add(Figure.BOUGHT, bill.bought());
        figures.add(Figure.SOLD, bill.sold());
        figures.add(Figure.PAYBACK, bill.payback());
        figures.add(Figure.UNDELIVERED, bill.undelivered());
        figures.add(Figure.UTILITY, bill.utility());
        figures.add(Figure.DEVIATION, bill.deviation());
        if (basis != Basis.AWARDED) {
            figures.add(Figure.AWARDED_KWH, bill.awardedKwh());
            figures.add(Figure.ALONE, Objects.requireNonNullElse(bill.alone(), Decimals.ZERO));
            figures.add(Figure.ON_METER, bill.meteredKwh() == null ? 0 : 1);
        }
        for (int k = 0; k < bill.charges().size(); k++) {
            Charge charge = named.get(k);
            figures.add(
                    new ChargeAccount(charge.name(), charge.recipient()),
                    exact(bill.charges().get(k)));
        }
        return figures;
    }

    static BigDecimal decimal(long millionths) {
        return BigDecimal.valueOf(millionths, Decimals.PLACES);
    }

    long millionths(Figure figure) {
        return millionths[index(figure)];
    }

    BigDecimal get(Figure figure) {
        return decimal(millionths(figure));
    }

    Map<ChargeAccount, Long> charges() {
        return charges;
    }

    /** What a registered seller is paid in VAT. It passes that on, so it is no part of a saving. */
    BigDecimal vatOnSales() {
        long sum = 0;
        for (Map.Entry<ChargeAccount, Long> charge : charges.entrySet()) {
            sum += VatAccount.isOnSales(charge.getKey().name()) ? charge.getValue() : 0;
        }
        return decimal(sum);
    }

    /** Absent if the member has no retailer. */
    @Nullable
    Tariff tariff() {
        return tariff;
    }

    void setTariff(@Nullable Tariff newTariff) {
        tariff = newTariff;
    }

    /** Whether anything was ever added for the energy that the member did not share, even if that is undone. */
    boolean hasRestBooked() {
        return restBooked;
    }

    /** Positive for export. */
    BigDecimal sharedKwh() {
        return get(Figure.EXPORT_KWH).subtract(get(Figure.IMPORT_KWH));
    }

    boolean isZero() {
        return Arrays.stream(millionths).allMatch(value -> value == 0)
                && charges.values().stream().allMatch(value -> value == 0);
    }

    void add(Figure figure, long value) {
        millionths[index(figure)] = Math.addExact(millionths(figure), value);
        restBooked |= figure == Figure.REST_KWH && value != 0;
    }

    void add(Figure figure, BigDecimal value) {
        add(figure, exact(value));
    }

    void add(ChargeAccount charge, long value) {
        if (value != 0) {
            charges.merge(charge, value, Math::addExact);
        }
    }

    /** Adds a row of {@code posting}, which knows only awards, payback and the utility. */
    void add(Posting posting) {
        int direction = posting.energyKwh().signum();
        switch (posting.item()) {
            case SHARING -> {
                add(
                        direction > 0 ? Figure.EXPORT_KWH : Figure.IMPORT_KWH,
                        posting.energyKwh().abs());
                boolean sold =
                        direction > 0 || (direction == 0 && posting.amount().signum() > 0);
                add(sold ? Figure.SOLD : Figure.BOUGHT, posting.amount());
            }
            case PAYBACK -> add(Figure.PAYBACK, posting.amount());
            case UTILITY -> {
                add(Figure.REST_KWH, posting.energyKwh());
                add(Figure.UTILITY, posting.amount());
            }
            default -> throw new IllegalArgumentException("No member's posting was ever for " + posting.item());
        }
    }

    MemberFigures minus(MemberFigures other) {
        MemberFigures difference = new MemberFigures();
        difference.tariff = tariff;
        for (Figure figure : Figure.ALL) {
            difference.add(figure, Math.subtractExact(millionths(figure), other.millionths(figure)));
        }
        difference.charges.putAll(charges);
        other.charges.forEach((charge, value) -> difference.add(charge, -value));
        return difference;
    }

    /** One for each item, even if it is zero. */
    List<Posting> postings(String community, String prosumer) {
        BiFunction<Item, BigDecimal, Posting> money =
                (item, amount) -> new Posting(Account.MEMBER, item, community, prosumer, Decimals.ZERO, amount);
        BigDecimal sharing = get(Figure.BOUGHT).add(get(Figure.SOLD));
        BigDecimal rest = get(Figure.UTILITY).add(get(Figure.DEVIATION));
        Item restItem = tariff == null ? Item.DEVIATION : Item.UTILITY;
        List<Posting> postings = new ArrayList<>(List.of(
                new Posting(Account.MEMBER, Item.SHARING, community, prosumer, sharedKwh(), sharing),
                new Posting(Account.MEMBER, restItem, community, prosumer, get(Figure.REST_KWH), rest),
                money.apply(Item.PAYBACK, get(Figure.PAYBACK)),
                money.apply(Item.UNDELIVERED, get(Figure.UNDELIVERED))));
        charges.forEach((charge, value) -> postings.add(new Posting(
                Account.MEMBER,
                Item.CHARGE,
                community,
                prosumer,
                Decimals.ZERO,
                decimal(value),
                charge.name(),
                charge.recipient())));
        return postings;
    }

    @SuppressWarnings("EnumOrdinal") // Only in memory, where an EnumMap would box millions of numbers.
    private static int index(Figure figure) {
        return figure.ordinal();
    }

    /** Twelve digits before the point leave room for the difference of any two amounts. */
    private static long exact(BigDecimal value) {
        if (value.signum() == 0) {
            return 0;
        }
        if (value.precision() - value.scale() > 12) {
            throw new NoBillException(
                    "a member's amount of " + value.toPlainString() + " is beyond what the ledger holds");
        }
        return value.movePointRight(Decimals.PLACES).longValueExact();
    }
}
