package org.commonwatt.prices.internal;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;

/** What a heading can mean, by its words. They are written without accents, and {@code *} stands for any letters. */
enum Meaning {
    START("start* begin* from von ab anfang van vanaf debut desde inicio inizio dalle"),
    END("end ends ending endtime to until till bis ende *ende tot eind* fin hasta fim ate fine alle"),
    TIME("*time* *date* *datum *zeit* *tijd* mtu day tag dag jour fecha dia data giorno horodat* interval* slot"),
    /** An hour or a period of the day, which may be given by its number. */
    PERIOD("hour* *stunde* uur heure* hora* ora ore period*"),
    PRICE("*price* *preis* *prijs* *prijzen prix precio* preco* prezz* *pris rate tarif* spot* auction pun value"),
    INTRADAY("intraday"),
    /** A number or a time that stands beside day-ahead prices, and is neither. */
    OTHER("intraday volume* menge created* updated* update published* index id"),
    SERIES("area zone region* country land gebiet *gebiet zona pays pais paese bzn mapcode payment tariff"),
    SEQUENCE("sequence"),
    /** The label of a row below the prices. */
    STATISTIC("min* max* mean average avg mittel* durchschnitt* gemiddeld* moyenne media base* peak off");

    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\d]+|(?<=\\p{Ll})(?=\\p{Lu})");

    private final Pattern words;

    Meaning(String list) {
        words = Pattern.compile(list.replace("*", "[a-z]*").replace(' ', '|'));
    }

    boolean isIn(String heading) {
        String plain = Normalizer.normalize(heading, Normalizer.Form.NFD).replaceAll("\\p{M}", "");
        return WORD_BREAK
                .splitAsStream(plain)
                .anyMatch(word -> words.matcher(word.toLowerCase(Locale.ROOT)).matches());
    }
}
