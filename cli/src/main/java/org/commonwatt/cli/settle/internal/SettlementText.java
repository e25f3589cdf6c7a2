package org.commonwatt.cli.settle.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.agent.model.Prosumer;
import org.commonwatt.billing.internal.Basis;
import org.commonwatt.billing.internal.Posting;
import org.commonwatt.cli.scenario.Profiles;
import org.commonwatt.cli.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/** Formats a settlement for the terminal, with a column for each basis. */
final class SettlementText {
    private static final int MAX_MEMBERS = 50;

    private final Settlement settlement;
    private final List<List<String>> rows = new ArrayList<>();

    private SettlementText(Settlement settlement) {
        this.settlement = settlement;
    }

    static String of(Settlement settlement) {
        Scenario scenario = settlement.scenario();
        List<String> lines = new ArrayList<>();
        lines.add(scenario.name() + ": billed on the basis " + settlement.basis() + ", from "
                + Profiles.text(settlement.period().start(), scenario.timeZone()) + " to "
                + Profiles.text(settlement.period().end(), scenario.timeZone()));
        lines.addAll(
                List.of("", "What each member saves against its own retailer alone, in " + scenario.currency() + ":"));
        lines.addAll(new SettlementText(settlement).table());
        lines.addAll(settlement.problems().lines());
        return String.join(System.lineSeparator(), lines) + System.lineSeparator();
    }

    private List<String> table() {
        rows.add(Stream.concat(
                        Stream.of("Member"),
                        settlement.totals().keySet().stream().map(Basis::toString))
                .toList());
        List<Prosumer> members = settlement.scenario().prosumers();
        if (members.size() <= MAX_MEMBERS) {
            members.forEach(one ->
                    row(one.id(), totals -> amount(totals.of(one.id()).saving())));
        }
        row(String.format(Locale.ROOT, "All %,d", members.size()), totals -> amount(totals.saving()));
        row("Members worse off", totals -> totals.saving() == null ? "-" : Long.toString(totals.losingMembers()));
        account("Community operators keep", Posting.Account.COMMUNITY);
        account("Congestion rent", Posting.Account.CONGESTION_RENT);
        account("Charges", Posting.Account.RECIPIENT);
        account("Unbalanced allocations", Posting.Account.UNALLOCATED);
        int width = rows.stream().mapToInt(row -> row.get(0).length()).max().orElseThrow();
        return rows.stream()
                .map(row -> "  " + row.get(0) + " ".repeat(width - row.get(0).length())
                        + row.stream()
                                .skip(1)
                                .map(cell -> String.format(Locale.ROOT, " %12s", cell))
                                .collect(Collectors.joining()))
                .toList();
    }

    /** A row, unless the account is empty on every basis. */
    private void account(String label, Posting.Account account) {
        Function<BasisTotals, BigDecimal> balance =
                totals -> totals.accounts().getOrDefault(account.toString(), BigDecimal.ZERO);
        if (settlement.totals().values().stream()
                .anyMatch(totals -> balance.apply(totals).signum() != 0)) {
            row(label, totals -> amount(balance.apply(totals)));
        }
    }

    private void row(String label, Function<BasisTotals, String> cell) {
        rows.add(Stream.concat(
                        Stream.of(label), settlement.totals().values().stream().map(cell))
                .toList());
    }

    private static String amount(@Nullable BigDecimal money) {
        return money == null ? "-" : String.format(Locale.ROOT, "%,.2f", money.setScale(2, RoundingMode.HALF_EVEN));
    }
}
