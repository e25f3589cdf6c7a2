package org.commonwatt.cli.result;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.commonwatt.agent.model.Dispatch;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Tariff;
import org.commonwatt.mechanism.Position;
import org.commonwatt.table.TableWriter;

/** What each member pays in the market and would pay alone with its retailer, summed over the cleared intervals. */
final class MemberSavings {
    private static final int MAX_PRINTED = 20;

    private record Bill(String prosumer, String community, boolean hasRetailer, double aloneCost, double marketCost) {
        double saving() {
            return aloneCost - marketCost;
        }

        Bill plus(Bill other) {
            return new Bill(
                    prosumer, community, hasRetailer, aloneCost + other.aloneCost, marketCost + other.marketCost);
        }
    }

    private final Map<String, Bill> bills = new LinkedHashMap<>();

    static MemberSavings of(Result result) {
        MemberSavings savings = new MemberSavings();
        savings.add(result);
        return savings;
    }

    void add(Result result) {
        Scenario scenario = result.scenario();

        for (Position position : result.outcome().communities()) {
            for (Prosumer member : scenario.members().getOrDefault(position.community(), List.of())) {
                Dispatch dispatch = result.dispatchOf(member);
                double marketPerHour = dispatch.costPerHour()
                        - position.sharingPrice() * dispatch.sharedKw()
                        + result.chargesPerHour(member, position.sharingPrice());
                Tariff tariff = scenario.termsOf(member).tariff();
                double alonePerHour = member.dispatch(0, tariff).costPerHour();
                bills.merge(
                        member.id(),
                        new Bill(
                                member.id(),
                                position.community(),
                                tariff != null,
                                alonePerHour * scenario.hours(),
                                marketPerHour * scenario.hours()),
                        Bill::plus);
            }
        }
    }

    void write(Path folder) throws IOException {
        if (bills.isEmpty()) {
            return;
        }
        try (TableWriter table = TableWriter.create(
                folder.resolve(ResultFiles.SAVINGS), "prosumer", "community", "alone_cost", "market_cost", "saving")) {
            for (Bill bill : bills.values()) {
                table.row(
                        bill.prosumer(),
                        bill.community(),
                        bill.hasRetailer() ? bill.aloneCost() : null,
                        bill.marketCost(),
                        bill.hasRetailer() ? bill.saving() : null);
            }
        }
    }

    /** A table with the largest saving first, or for a large market just the range. */
    List<String> lines() {
        List<Bill> sorted = bills.values().stream()
                .filter(Bill::hasRetailer)
                .sorted(Comparator.comparingDouble(Bill::saving).reversed())
                .toList();
        if (sorted.isEmpty()) {
            return List.of();
        }
        if (sorted.size() > MAX_PRINTED) {
            return List.of(OutcomeText.line(
                    "Each member",
                    "saves " + OutcomeText.amount(sorted.get(sorted.size() - 1).saving()) + " to "
                            + OutcomeText.amount(sorted.get(0).saving()) + "; a result's savings.csv lists them all"));
        }
        int width = sorted.stream().mapToInt(bill -> bill.prosumer().length()).reduce(15, Math::max);
        String format = "  %-" + width + "s %12s %14s %12s";
        List<String> lines = new ArrayList<>(List.of(""));
        lines.add(String.format(Locale.ROOT, format, "Member", "Alone", "In the market", "Saving"));
        sorted.forEach(bill -> lines.add(String.format(
                Locale.ROOT,
                format,
                bill.prosumer(),
                OutcomeText.amount(bill.aloneCost()),
                OutcomeText.amount(bill.marketCost()),
                OutcomeText.amount(bill.saving()))));
        return lines;
    }
}
