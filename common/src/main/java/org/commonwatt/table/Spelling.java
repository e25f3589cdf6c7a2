package org.commonwatt.table;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells a name that is written another way, or misspelt, from one that means something else. */
public final class Spelling {
    private static final Set<String> UNITS = Set.of("w", "kw", "mw", "wh", "kwh", "mwh", "kva");
    private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\p{N}]+");
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll}{2})(?=\\p{Lu})");
    private static final int MAX_NAME_LENGTH = 200;

    private Spelling() {}

    /** The one of {@code known} that {@code written} was most likely meant to be, if any is close. */
    public static Optional<String> closest(String written, Collection<String> known) {
        if (written.length() > MAX_NAME_LENGTH) {
            return Optional.empty();
        }
        return known.stream()
                .filter(name -> isClose(written, name))
                .min(Comparator.comparingInt(name -> distance(key(written), key(name))));
    }

    /** What is left of a name without case, spacing and punctuation. */
    public static String key(String name) {
        return NOT_A_LETTER
                .matcher(Normalizer.normalize(name, Normalizer.Form.NFKC))
                .replaceAll("")
                .toLowerCase(Locale.ROOT);
    }

    private static boolean isClose(String written, String name) {
        int length = key(name).length();
        int slips = length <= 5 ? 1 : length <= 12 ? 2 : 3;
        List<String> writtenWords = words(written);
        List<String> nameWords = words(name);
        return distance(key(written), key(name)) <= slips
                || (key(written).length() >= 3 && allAmong(writtenWords, nameWords))
                || allAmong(nameWords, writtenWords);
    }

    /** Catches shortened words, another word order and a missing or wrong unit: {@code max_gen}, {@code limit_mw}. */
    private static boolean allAmong(List<String> some, List<String> others) {
        return !some.isEmpty()
                && some.stream().allMatch(word -> others.stream().anyMatch(other -> isSameWord(word, other)));
    }

    private static boolean isSameWord(String a, String b) {
        int shorter = Math.min(a.length(), b.length());
        return a.equals(b)
                || (shorter >= 3 && (a.startsWith(b) || b.startsWith(a)))
                || (shorter >= 4 && distance(a, b) <= 1);
    }

    private static List<String> words(String name) {
        return WORD_BREAK
                .splitAsStream(name)
                .map(Spelling::key)
                .filter(word -> !word.isEmpty() && !UNITS.contains(word))
                .toList();
    }

    /** How many letters must be added, dropped, changed or swapped with their neighbour. */
    private static int distance(String a, String b) {
        int[][] d = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    d[i][j] = i + j;
                    continue;
                }
                int change = a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1;
                d[i][j] = Math.min(d[i - 1][j - 1] + change, Math.min(d[i - 1][j], d[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    d[i][j] = Math.min(d[i][j], d[i - 2][j - 2] + 1);
                }
            }
        }
        return d[a.length()][b.length()];
    }
}
