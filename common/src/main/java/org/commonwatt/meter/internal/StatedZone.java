package org.commonwatt.meter.internal;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A time zone that a file names.
 *
 * @param loose whether the name gives only the offset in winter, as CET does, which many write all year
 */
record StatedZone(String text, ZoneId zone, boolean loose) {
    private static final Pattern NAME =
            Pattern.compile("(?<region>(?:Europe|America|Australia|Asia|Africa|Pacific|Atlantic)/[A-Za-z_]+)"
                    + "|(?<![A-Za-z])(?<family>GMT ?/ ?BST|BST|WET|CES?T|MES?Z|EES?T|AEST)(?![A-Za-z])"
                    + "|(?:(?<!\\p{L})|(?<=\\p{Ll})(?=\\p{Lu}))(?i:utc|gmt)(?!\\p{L})"
                    + "(?: ?(?<offset>[-+]\\d\\d?(?::?\\d\\d)?))?(?<cities>\\) \\p{Lu}\\p{Ll}+,.*)?");

    static @Nullable StatedZone in(String text) {
        Matcher name = NAME.matcher(text);
        if (!name.find()) {
            return null;
        }
        try {
            String family = name.group("family");
            if (family != null) {
                String region =
                        switch (family.charAt(0)) {
                            case 'C', 'M' -> "CET";
                            case 'E' -> "EET";
                            case 'A' -> "Australia/Brisbane";
                            default -> "WET";
                        };
                return new StatedZone(family, ZoneId.of(region), !family.equals("AEST"));
            }
            String offset = name.group("offset");
            String id = name.group("region") != null
                    ? name.group("region")
                    : offset == null ? "UTC" : offset.replaceFirst("^([-+])(\\d:)", "$10$2");
            return new StatedZone(name.group(), ZoneId.of(id), name.group("cities") != null);
        } catch (DateTimeException e) {
            return null;
        }
    }

    static String without(String text) {
        return NAME.matcher(text).replaceAll(" ");
    }

    /** The zone to read the file in, where {@code given} is the option's or the market's. */
    ZoneId resolve(@Nullable ZoneId given) {
        Instant anyRecentDay = Instant.parse("2025-01-01T00:00:00Z");
        return loose
                        && given != null
                        && given.getRules()
                                .getStandardOffset(anyRecentDay)
                                .equals(zone.getRules().getStandardOffset(anyRecentDay))
                ? given
                : zone;
    }
}
