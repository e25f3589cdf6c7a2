package org.commonwatt.wam.invoice;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.commonwatt.wam.invoice.internal.Invoice.Item;
import org.commonwatt.wam.invoice.internal.Invoice.Line;
import org.commonwatt.wam.invoice.internal.Invoice.Party;

/** A made-up June, whose parts a test changes. As it stands, the member owes 28.94. */
final class SampleInvoice {
    static final YearMonth JUNE = YearMonth.of(2030, 6);

    String number = "2030-0042";
    String currency = "EUR";
    String prosumer = "m-012";
    Party issuer = new Party(
            "Energiegemeinschaft Süd",
            List.of("Hauptplatz 1", "8010 Graz"),
            "office@example.org",
            "ATU12345678",
            "AT611904300234573201");
    Party recipient = party("Zoë Müller", "DE89370400440532013000");
    BigDecimal saving = new BigDecimal("14.27");
    final List<Line> corrections = new ArrayList<>();
    final List<Line> lines = new ArrayList<>(List.of(
            line(Item.BOUGHT, "Shared energy bought", "142.310", "0.1650", 20, "-23.48"),
            line(Item.SOLD, "Shared energy sold", "61.200", "0.1420", 0, "8.69"),
            line(Item.CHARGE, "Grid fee", "142.310", "0.0400", 20, "-5.69"),
            new Line(
                    JUNE,
                    Item.FEE,
                    "Membership",
                    BigDecimal.ONE,
                    "month",
                    new BigDecimal("2.19"),
                    BigDecimal.valueOf(20),
                    new BigDecimal("-2.19"))));

    static Party party(String name, String iban) {
        return new Party(name, List.of("Mühlgasse 12/3", "8020 Graz", "Österreich"), null, null, iban);
    }

    static Line line(Item item, String text, String kwh, String price, int vatPercent, String amount) {
        return new Line(
                JUNE,
                item,
                text,
                new BigDecimal(kwh),
                "kWh",
                new BigDecimal(price),
                BigDecimal.valueOf(vatPercent),
                new BigDecimal(amount));
    }

    /** One line with no VAT, for a total that is owed to the member. */
    static SampleInvoice totalling(String total, String number, Party recipient) {
        SampleInvoice sample = new SampleInvoice();
        sample.number = number;
        sample.recipient = recipient;
        sample.lines.clear();
        sample.lines.add(line(Item.SOLD, "Shared energy sold", "100.000", "0.1420", 0, total));
        return sample;
    }

    Invoice build() {
        List<Line> all = new ArrayList<>(lines);
        all.addAll(corrections);
        List<Invoice.VatSum> vat = all.stream()
                .map(Line::vatPercent)
                .distinct()
                .sorted()
                .map(rate -> {
                    BigDecimal net = sum(all.stream()
                            .filter(one -> one.vatPercent().compareTo(rate) == 0)
                            .toList());
                    return new Invoice.VatSum(
                            rate, net, net.multiply(rate).movePointLeft(2).setScale(net.scale(), RoundingMode.HALF_UP));
                })
                .toList();
        BigDecimal total = vat.stream().map(Invoice.VatSum::vat).reduce(sum(all), BigDecimal::add);
        List<Invoice.Day> days = IntStream.rangeClosed(1, 30)
                .mapToObj(day -> new Invoice.Day(
                        JUNE.atDay(day),
                        BigDecimal.valueOf(25 + day * 37 % 45, 1),
                        BigDecimal.valueOf(day * 17 % 41, 1)))
                .toList();
        return new Invoice(
                number,
                total.signum() > 0 ? Invoice.Kind.CREDIT_NOTE : Invoice.Kind.INVOICE,
                "sample.pdf",
                LocalDate.of(2030, 7, 3),
                LocalDate.of(2030, 7, 17),
                issuer,
                recipient,
                "south",
                prosumer,
                1,
                JUNE,
                currency,
                lines,
                corrections,
                vat,
                sum(all),
                total,
                saving,
                false,
                days,
                List.of("Some readings were estimated."));
    }

    private static BigDecimal sum(List<Line> some) {
        return some.stream().map(Line::amount).reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
