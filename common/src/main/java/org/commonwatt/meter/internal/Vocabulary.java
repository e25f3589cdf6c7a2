package org.commonwatt.meter.internal;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.commonwatt.table.Spelling;

/** Takes texts apart into the words of words.tsv. An instance serves one file, and remembers its texts. */
final class Vocabulary {
    private static final Pattern ACCENTS = Pattern.compile("\\p{M}+");
    private static final Map<String, Term> TERMS = terms();
    private static final int MAX_LENGTH = 300;
    private static final int MAX_REMEMBERED = 10_000;
    private static final int MAX_WORDS_IN_A_TERM = 4;
    private static final int MIN_PART_OF_A_COMPOUND = 3;
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final Pattern UNIT = Pattern.compile(
            "(?:(?<![\\p{L}])|(?<=\\p{Ll})(?=\\p{Lu}))((?i:(?:[kmg][ _-]?)?w(?:[ _·-]?h)?|k?varh?|kvah?))(?!\\p{L})"
                    + "|(kWh?(?!p)|kwh?$)");
    private static final Pattern SPELT_UNIT =
            Pattern.compile("(?i)\\b(kilo)?watts?(?:[ -]?(hours?|stunden?|uur|heures?))?\\b");
    /** The ids of metering points in Austria, Germany, Switzerland, Spain, Portugal, Italy and the Low Countries. */
    private static final Pattern POINT = Pattern.compile("(?<![\\p{L}\\d])((?:AT|DE|CH)\\d[\\dA-Z]{28,31}"
            + "|(?:ES|PT)\\d{16}[A-Z]{2}(?:\\d[A-Z])?|IT\\d{3}E\\d{8}\\w?|(?:54|87)\\d{16})(?![\\p{L}\\d])");

    private static final Pattern OBIS = Pattern.compile(
            "(?<![\\d.])(?:(?<medium>\\d)-\\d+:)?(?<quantity>\\d\\d?)\\.(?<kind>[4-9]|29)\\.(?<tariff>\\d)(?![\\d.])"
                    + "(?:\\*255)?(?: (?<share>[GP]\\.0\\d))?");
    private static final Pattern SIGNED = Pattern.compile("(?<![\\w+-])(?:[AP]([+-])|([+-])[AP])(?![\\w+-])");

    private final Map<String, Phrase> remembered = new HashMap<>();

    Phrase read(String text) {
        if (remembered.size() == MAX_REMEMBERED) {
            remembered.clear();
        }
        return remembered.computeIfAbsent(text, Vocabulary::parse);
    }

    /** A text without case, accents, spacing and punctuation. */
    static String key(String text) {
        return Spelling.key(ACCENTS.matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
                        .replaceAll(""))
                .replace("ß", "ss");
    }

    /** The rows of a table that lies beside this class. */
    static List<List<String>> resource(String name) {
        try (InputStream in = requireNonNull(Vocabulary.class.getResourceAsStream(name))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isBlank() && !line.startsWith("#"))
                    .map(line -> List.of(line.split("\t", -1)))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Map<String, Term> terms() {
        Map<String, Term> terms = new HashMap<>();
        for (List<String> row : resource("words.tsv")) {
            Term term = Term.valueOf(row.get(0).toUpperCase(Locale.ROOT));
            for (String word : row.get(2).split(",", -1)) {
                if (terms.getOrDefault(key(word), term) != term) {
                    throw new IllegalStateException(word + " has two meanings in words.tsv");
                }
                terms.put(key(word), term);
            }
        }
        return terms;
    }

    private static Phrase parse(String text) {
        Set<Term> terms = EnumSet.noneOf(Term.class);
        if (text.length() > MAX_LENGTH) {
            return new Phrase(text, terms, 0, false, null, null);
        }
        Matcher id = POINT.matcher(text);
        String point = id.find() ? id.group(1) : null;
        String rest = Normalizer.normalize(point == null ? text : afterName(text, id), Normalizer.Form.NFKC);
        rest = SIGNED.matcher(StatedZone.without(withoutObis(rest, terms)))
                .replaceAll(sign -> sign.group().contains("+") ? " import " : " export ");
        rest = SPELT_UNIT
                .matcher(rest)
                .replaceAll(unit -> (unit.group(1) == null ? " W" : " kW") + (unit.group(2) == null ? " " : "h "));
        List<String> units = UNIT.matcher(rest)
                .results()
                .map(unit -> Spelling.key(unit.group()))
                .distinct()
                .toList();
        if (units.stream().anyMatch(unit -> unit.contains("va")) || rest.matches(".*([€$£%]|\\bm3\\b).*")) {
            terms.add(Term.OTHER);
        }
        List<String> words = WORD_BREAK
                .splitAsStream(UNIT.matcher(rest).replaceAll(" "))
                .map(Vocabulary::key)
                .filter(word -> !word.isEmpty())
                .toList();
        List<Term> found = new ArrayList<>();
        boolean known = match(words, found);
        terms.addAll(found);
        int weight = found.size()
                + (int) words.stream().filter(word -> word.matches("\\d+")).count();
        // Around an OBIS code or the id of a metering point, words that are not known can only be names.
        boolean sure = known || point != null || OBIS.matcher(text).find();
        return new Phrase(text, terms, weight, sure, units.size() == 1 ? units.get(0) : null, point);
    }

    /** Drops the name that a customer gave to a metering point, as in "Heat pump - AT0010... - Verbrauch". */
    private static String afterName(String text, Matcher id) {
        String before = text.substring(0, id.start());
        String after = text.substring(id.end());
        return before.endsWith(" - ") && after.contains(" - ") ? after : before + " " + after;
    }

    private static String withoutObis(String text, Set<Term> terms) {
        Matcher code = OBIS.matcher(text);
        if (!code.find()) {
            return text;
        }
        String share = Objects.requireNonNullElse(code.group("share"), "G.01");
        boolean energy = Objects.requireNonNullElse(code.group("medium"), "1").equals("1")
                && !code.group("kind").equals("6")
                && share.endsWith("1");
        terms.add(Term.REGISTER);
        terms.add(
                switch (energy ? code.group("quantity") : "") {
                    case "1" -> Term.IMPORT;
                    case "2" -> Term.EXPORT;
                    default -> Term.OTHER;
                });
        if (!code.group("tariff").equals("0")) {
            terms.add(Term.TARIFF);
        }
        if (share.startsWith("P")) {
            terms.add(Term.RESIDUAL);
        }
        return code.replaceAll(" ");
    }

    /** Takes the longest term at each word, and returns whether every word but numbers was known. */
    private static boolean match(List<String> words, List<Term> found) {
        boolean known = true;
        int k = 0;
        while (k < words.size()) {
            int length = Math.min(MAX_WORDS_IN_A_TERM, words.size() - k);
            while (length > 1 && !TERMS.containsKey(String.join("", words.subList(k, k + length)))) {
                length--;
            }
            String word = String.join("", words.subList(k, k + length));
            known &= word.matches("\\d+(min|h)?") || split(word, found);
            k += length;
        }
        return known;
    }

    /** Takes a compound apart, with or without a joining s: Verbrauch-s-zeitraum. */
    private static boolean split(String word, List<Term> found) {
        Term whole = TERMS.get(word);
        if (whole != null) {
            return found.add(whole);
        }
        int longest = word.length() > 40 ? 0 : word.length() - MIN_PART_OF_A_COMPOUND;
        for (int end = longest; end >= MIN_PART_OF_A_COMPOUND; end--) {
            Term first = TERMS.get(word.substring(0, end));
            if (first != null
                    && (split(word.substring(end), found)
                            || (word.charAt(end) == 's' && split(word.substring(end + 1), found)))) {
                return found.add(first);
            }
        }
        return false;
    }
}
