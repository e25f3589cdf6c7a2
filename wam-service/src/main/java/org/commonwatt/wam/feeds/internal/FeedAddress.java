package org.commonwatt.wam.feeds.internal;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonwatt.wam.internal.SecretAddress;

/** The address that an operator gave, and the days that it is asked for. */
final class FeedAddress {
    private static final DateTimeFormatter COMPACT =
            DateTimeFormatter.ofPattern("yyyyMMddHHmm", Locale.ROOT).withZone(ZoneOffset.UTC);

    /** Anything shorter is no token, and may be a word of a message. */
    private static final int SHORTEST_TOKEN = 8;

    /** A service that its address shows, and its names for the two ends of a period. */
    private record Service(Pattern sign, String from, String to) {}

    private static final List<Service> SERVICES = List.of(
            new Service(
                    Pattern.compile("(?i)[?&]documentType=A44"), "periodStart={fromCompact}", "periodEnd={toCompact}"),
            new Service(Pattern.compile("/marketdata/?(\\?|$)"), "start={fromMillis}", "end={toMillis}"),
            new Service(Pattern.compile("/standard-unit-rates/?(\\?|$)"), "period_from={from}", "period_to={to}"),
            new Service(Pattern.compile("[?&]bzn="), "start={firstDay}", "end={lastDay}"));

    private final String text;

    FeedAddress(String text) {
        this.text = text.strip();
    }

    /** As it was given, to be stored and for nothing else. */
    String secret() {
        return text;
    }

    /** Throws for a text that is no address. */
    String origin() {
        ZonedDateTime any = Instant.EPOCH.atZone(ZoneOffset.UTC);
        return during(any, any).origin();
    }

    /** The address that asks for the days from one midnight to another. */
    SecretAddress during(ZonedDateTime from, ZonedDateTime to) {
        return SecretAddress.of(
                template()
                        .replace("{from}", from.toInstant().toString())
                        .replace("{to}", to.toInstant().toString())
                        .replace("{fromCompact}", COMPACT.format(from))
                        .replace("{toCompact}", COMPACT.format(to))
                        .replace("{fromMillis}", Long.toString(from.toInstant().toEpochMilli()))
                        .replace("{toMillis}", Long.toString(to.toInstant().toEpochMilli()))
                        .replace("{firstDay}", from.toLocalDate().toString())
                        .replace("{lastDay}", to.toLocalDate().minusDays(1).toString()),
                "address");
    }

    /** A known service gets its period, in place of any that was pasted along with its address. */
    private String template() {
        String[] halves = text.replaceFirst("#.*", "").split("\\?", 2);
        for (Service service : SERVICES) {
            if (!text.contains("{") && service.sign().matcher(text).find()) {
                List<String> own = List.of(nameOf(service.from()), nameOf(service.to()), "timeinterval");
                Stream<String> kept = Arrays.stream((halves.length > 1 ? halves[1] : "").split("&", -1))
                        .filter(pair -> !pair.isEmpty() && !own.contains(nameOf(pair)));
                return Stream.concat(kept, Stream.of(service.from(), service.to()))
                        .collect(Collectors.joining("&", halves[0] + "?", ""));
            }
        }
        return text;
    }

    private static String nameOf(String pair) {
        return pair.split("=", 2)[0].toLowerCase(Locale.ROOT);
    }

    /**
     * A fault in an answer, without what it quotes: a server may repeat the address, whole or in part. Parts of the
     * address that stand outside quotes go too.
     */
    String withoutQuotes(String message) {
        String safe = message.replaceAll("(?s)(?<!\\p{L})['\"].*['\"]", "'...'");
        List<String> parts = Arrays.stream(text.replaceFirst("^\\w+://", "").split("[/?&=:@#]", -1))
                .flatMap(part -> Stream.of(part, decoded(part)))
                .filter(part -> part.length() >= SHORTEST_TOKEN)
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList();
        for (String part : parts) {
            safe = safe.replaceAll("(?i)" + Pattern.quote(part), "...");
        }
        return safe.replaceAll("\\p{Cc}", " ");
    }

    private static String decoded(String part) {
        try {
            return URLDecoder.decode(part, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            return part;
        }
    }

    @Override
    public String toString() {
        return "(an address)";
    }
}
