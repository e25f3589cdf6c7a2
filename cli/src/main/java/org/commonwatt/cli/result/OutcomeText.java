package org.commonwatt.cli.result;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.commonwatt.cli.scenario.Scenario;
import org.commonwatt.market.Line;
import org.commonwatt.market.Market;
import org.commonwatt.mechanism.Outcome;
import org.commonwatt.mechanism.Position;

/** Formats a short summary of a clearing for the terminal. */
public final class OutcomeText {
    private static final int MAX_LISTED = 10;

    private final Result result;
    private final Scenario scenario;
    private final Outcome outcome;
    private final List<String> lines = new ArrayList<>();

    private OutcomeText(Result result) {
        this.result = result;
        scenario = result.scenario();
        outcome = result.outcome();
    }

    /** Ends with a line break. */
    public static String of(Result result) {
        OutcomeText text = new OutcomeText(result);
        text.status();
        if (result.cleared()) {
            text.prices();
            text.congestion();
            text.lines.addAll(money(result.totalCost(), Saving.of(result), text.scenario.currency()));
        }
        text.exclusions();
        text.lines.addAll(MemberSavings.of(result).lines());
        return text.lines.stream().map(line -> line + System.lineSeparator()).collect(Collectors.joining());
    }

    private void status() {
        lines.add(String.format(
                Locale.ROOT,
                "%s: %s after %s and %s (%.2f s)",
                scenario.name(),
                outcome.status(),
                count(outcome.rounds(), "round", "rounds"),
                count(outcome.exchanges(), "exchange", "exchanges"),
                result.clearingSeconds()));
        row("Market", size(scenario) + ", for " + count(scenario.intervalMinutes(), "minute", "minutes"));
        if (!result.cleared()) {
            row("Reason", Objects.requireNonNullElse(outcome.reason(), "none was given"));
            row("Awards", "none");
        }
    }

    private void prices() {
        // A community without members has a price too, but nobody trades at it.
        DoubleSummaryStatistics range = outcome.communities().stream()
                .filter(position -> !scenario.members()
                        .getOrDefault(position.community(), List.of())
                        .isEmpty())
                .mapToDouble(Position::sharingPrice)
                .summaryStatistics();
        if (range.getCount() > 0) {
            row(
                    "Sharing prices",
                    price(range.getMin()) + " to " + price(range.getMax()) + " " + scenario.currency()
                            + "/kWh; balance price " + price(outcome.prices().balancePrice()));
        }
    }

    private void congestion() {
        Market market = scenario.market();
        double[] prices = outcome.prices().congestionPrices();
        List<String> congested = IntStream.range(0, prices.length)
                .filter(l -> prices[l] != 0)
                .boxed()
                .sorted(Comparator.comparingDouble(l -> -Math.abs(prices[l])))
                .map(l -> String.format(
                        Locale.ROOT,
                        "%s: %,.1f kW, congestion price %s",
                        limitName(market, l),
                        tidy(outcome.flowsKw()[l], 0.05),
                        price(prices[l])))
                .toList();
        long limited =
                market.lines().stream().filter(line -> line.limitKw() != null).count()
                        + market.constraints().size();
        row(
                "Congested",
                limited == 0
                        ? "nothing; the market has no limits"
                        : congested.size() + " of " + count(limited, "limit", "limits"));
        list(congested);
        PhysicalOverloads physical = new PhysicalOverloads();
        physical.add(result);
        lines.addAll(physical.lines());
    }

    static String limitName(Market market, int index) {
        List<Line> network = market.lines();
        return index < network.size()
                ? "line " + network.get(index).fromBus() + " -> "
                        + network.get(index).toBus()
                : "constraint "
                        + market.constraints().get(index - network.size()).id();
    }

    static String size(Scenario scenario) {
        return count(scenario.prosumers().size(), "prosumer", "prosumers") + " in "
                + count(scenario.members().size(), "community", "communities");
    }

    static List<String> money(double totalCost, Saving saving, String currency) {
        DoubleFunction<String> money = value -> amount(value) + " " + currency;
        double kept = saving.operators() + saving.congestionRent() + saving.charges();
        List<String> lines = new ArrayList<>();
        lines.add(line("Total cost", money.apply(totalCost)));
        if (saving.aloneCost() == null) {
            lines.add(line("Saving", "not defined, since there is no utility to compare with"));
            lines.add(line("Prosumers pay", money.apply(kept) + " on top of the total cost"));
        } else {
            double saved = saving.aloneCost() - totalCost;
            lines.add(line(
                    "Saving",
                    money.apply(saved) + ", from " + money.apply(saving.aloneCost())
                            + " with everyone alone with the utility"));
            lines.add(line("", money.apply(saved - kept) + " to prosumers"));
        }
        lines.add(line("", money.apply(saving.operators()) + " to community operators"));
        lines.add(line("", money.apply(saving.congestionRent()) + " to the wide-area market, as congestion rent"));
        if (saving.charges() != 0) {
            lines.add(line("", money.apply(saving.charges()) + " to the recipients of charges"));
        }
        return lines;
    }

    private void exclusions() {
        if (outcome.exclusions().isEmpty()) {
            return;
        }
        row(
                "Left out",
                outcome.exclusions().size() + "; those without a standing bid share nothing"
                        + (scenario.market().utility() == null ? ", and their demand may go unmet" : ""));
        list(outcome.exclusions().stream()
                .map(e -> (e.prosumer() == null ? "community " + e.community() : e.prosumer() + " in " + e.community())
                        + ": " + e.reason() + (e.detail().isBlank() ? "" : " (" + e.detail() + ")")
                        + (e.standingBid() ? "; its standing bid was used" : ""))
                .toList());
    }

    private void list(List<String> items) {
        items.stream().limit(MAX_LISTED).forEach(item -> row("", item));
        if (items.size() > MAX_LISTED) {
            row("", "and " + (items.size() - MAX_LISTED) + " more");
        }
    }

    private void row(String label, String text) {
        lines.add(line(label, text));
    }

    static String line(String label, String text) {
        return String.format(Locale.ROOT, "  %-16s%s", label, text);
    }

    static String amount(double money) {
        return String.format(Locale.ROOT, "%,.2f", tidy(money, 0.005));
    }

    /** Keeps what rounds to zero from showing a minus sign. */
    private static double tidy(double value, double least) {
        return Math.abs(value) < least ? 0 : value;
    }

    /** Four significant digits suit 0.2 dollars as well as 30 yen. */
    private static String price(double perKwh) {
        return BigDecimal.valueOf(tidy(perKwh, 1e-12))
                .round(new MathContext(4))
                .stripTrailingZeros()
                .toPlainString();
    }

    static String count(long n, String one, String many) {
        return String.format(Locale.ROOT, "%,d %s", n, n == 1 ? one : many);
    }
}
