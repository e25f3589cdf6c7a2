package org.commonwatt.prices.internal;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Currency;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.jspecify.annotations.Nullable;

/**
 * Money for an amount of energy, such as EUR/MWh.
 *
 * @param currencies those that the money can be; several for a sign such as $, and none for the market's own
 * @param exponent the power of ten that turns a price into whole units of currency per kWh
 */
public record PriceUnit(String name, List<String> currencies, int exponent) {
    /** That of a tariff's own table. */
    static final PriceUnit OWN = new PriceUnit("per kWh", List.of(), 0);

    /** Signs and words: whether they are a hundredth, and their currencies. ISO 4217 codes need no row. */
    private static final String MONEY = """
            € euro euros: 0 EUR
            £: 0 GBP
            $: 0 USD AUD CAD NZD
            kr: 0 DKK NOK SEK
            zł: 0 PLN
            kč: 0 CZK
            ct cts €ct ct€ c€ €c €cent eurct euroct eurcent eurocent eurocents cteur ceur: -2 EUR
            c cent cents centimes céntimos cêntimos centesimi: -2 EUR USD AUD CAD NZD
            ¢: -2 USD AUD CAD NZD
            p pence gbx: -2 GBP
            öre: -2 SEK
            øre ore: -2 DKK NOK SEK
            rp rappen: -2 CHF
            gr: -2 PLN
            """;

    private static final Map<String, PriceUnit> BY_WORD = byWord();
    private static final Pattern ENERGY = Pattern.compile("(?<![\\p{L}\\d])(?:per)?([km])wh(?!\\p{L})");
    private static final Pattern JOINED = Pattern.compile("(?<=[\\p{Ll}€])(?=\\p{Lu}\\p{L}{2})|(?<=EUR)(?=[kM]Wh|Per)");
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{Sc}\\d]+");
    private static final List<String> FILLERS = List.of("", "per", "pro", "je", "par", "por", "al");

    private static Map<String, PriceUnit> byWord() {
        Map<String, PriceUnit> units = new HashMap<>();
        for (Currency currency : Currency.getAvailableCurrencies()) {
            String code = currency.getCurrencyCode();
            // Some codes are everyday words.
            if (!List.of("ALL", "TOP", "TRY", "CUP", "MAD", "PEN", "SOS", "BAM", "GEL")
                    .contains(code)) {
                units.put(code.toLowerCase(Locale.ROOT), new PriceUnit(code, List.of(code), 0));
            }
        }
        MONEY.lines().forEach(line -> {
            String[] halves = line.split(": ", 2);
            List<String> facts = List.of(halves[1].split(" ", -1));
            for (String word : halves[0].split(" ", -1)) {
                units.put(word, new PriceUnit(word, facts.subList(1, facts.size()), Integer.parseInt(facts.get(0))));
            }
        });
        return units;
    }

    /** The unit that a heading or cell names, with both its money and its energy. */
    static @Nullable PriceUnit in(String text) {
        String plain = plain(text);
        Matcher energy = ENERGY.matcher(plain);
        if (!energy.find()) {
            return null;
        }
        List<String> words = WORD_BREAK
                .splitAsStream(plain.substring(0, energy.start()))
                .filter(word -> !FILLERS.contains(word))
                .toList();
        PriceUnit money = words.isEmpty() ? null : money(words);
        boolean mega = energy.group(1).equals("m");
        return money == null || energy.find()
                ? null
                : new PriceUnit(
                        money.name + (mega ? "/MWh" : "/kWh"), money.currencies, money.exponent - (mega ? 3 : 0));
    }

    /** The last word, or the last two as in "EUR cent" and "cents EUR". A number before it, as in "0.01 EUR", scales it. */
    private static @Nullable PriceUnit money(List<String> words) {
        PriceUnit last = BY_WORD.get(words.get(words.size() - 1));
        String word = words.size() < 2 ? "" : words.get(words.size() - 2);
        PriceUnit before = BY_WORD.get(word);
        if (last == null || word.matches("10+|0+1")) {
            return null;
        }
        if (before == null || before.exponent == last.exponent) {
            return last;
        }
        PriceUnit whole = last.exponent == 0 ? last : before;
        PriceUnit hundredth = last.exponent == 0 ? before : last;
        return whole.currencies.stream().anyMatch(hundredth.currencies::contains)
                ? new PriceUnit(whole.name + " " + hundredth.name, whole.currencies, -2)
                : null;
    }

    /** "kWh" or "MWh" if the text names one, with or without its money. */
    static @Nullable String energyIn(String text) {
        Matcher energy = ENERGY.matcher(plain(text));
        return energy.find() ? (energy.group(1).equals("m") ? "MWh" : "kWh") : null;
    }

    /** The last word of the text that names money, other than a single letter. */
    static @Nullable PriceUnit moneyIn(String text) {
        return WORD_BREAK
                .splitAsStream(plain(text))
                .filter(word -> BY_WORD.containsKey(word) && !word.matches("[a-z]|ore"))
                .map(BY_WORD::get)
                .reduce((first, later) -> later)
                .orElse(null);
    }

    private static String plain(String text) {
        return JOINED.matcher(text.replaceAll("(?i)(k|m)wh", " $1wh "))
                .replaceAll(" ")
                .toLowerCase(Locale.ROOT);
    }

    /** The unit of a text that must name one. */
    public static PriceUnit of(String text, String place) {
        PriceUnit unit = in(text);
        if (unit == null) {
            throw new BadInputException(
                    place, FaultList.quote(text) + " is not a unit such as EUR/MWh, EUR/kWh, ct/kWh or p/kWh");
        }
        return unit;
    }

    /** This unit, which a file states, unless the option contradicts it. An option may narrow $ down to USD. */
    PriceUnit checkedAgainst(PriceOptions options, String place) {
        PriceUnit given = options.unit() == null ? this : of(options.unit(), "--unit");
        if (!agreesWith(given)) {
            throw new BadInputException(place, "has its prices in " + name + ", but --unit says " + given.name);
        }
        return given.currencies.size() < currencies.size() ? given : this;
    }

    boolean agreesWith(PriceUnit other) {
        return exponent == other.exponent && sharesCurrency(other);
    }

    boolean sharesCurrency(PriceUnit other) {
        return currencies.isEmpty() || currencies.stream().anyMatch(other.currencies::contains);
    }

    /** In decimals, so that 67.04 EUR/MWh is 0.06704. A spreadsheet's noise beyond twelve digits is dropped. */
    double perKwh(double value) {
        return BigDecimal.valueOf(value)
                .round(new MathContext(12))
                .scaleByPowerOfTen(exponent)
                .doubleValue();
    }

    /** Absent if the prices are in the market's own. */
    @Nullable
    String currency() {
        return currencies.isEmpty() ? null : String.join(" or ", currencies);
    }

    /** Refuses prices that cannot be in the market's currency. Nothing is converted. */
    public void requireCurrency(String marketCurrency, String place) {
        PriceUnit market = BY_WORD.get(marketCurrency.toLowerCase(Locale.ROOT));
        if (!currencies.isEmpty() && (market == null || market.exponent != 0 || !sharesCurrency(market))) {
            throw new BadInputException(
                    place, "has its prices in " + currency() + ", but the market's currency is " + marketCurrency);
        }
    }
}
