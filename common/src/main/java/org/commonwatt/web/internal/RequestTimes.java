package org.commonwatt.web.internal;

import java.text.ParseException;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.format.FormatterRegistry;
import org.springframework.format.datetime.standard.InstantFormatter;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ext.javatime.deser.InstantDeserializer;
import tools.jackson.databind.module.SimpleModule;

/**
 * Keeps the times in every request to years of four digits, as RFC 3339 does. Java reads years up to a billion, which
 * neither PostgreSQL nor its own calendar arithmetic can take.
 */
public final class RequestTimes implements WebMvcConfigurer {
    /** The range, for a message. */
    public static final String YEARS = "in the years 1 to 9999";

    // A day's grace at each end, so that the first and the last day may be written with any offset.
    private static final Instant FIRST = Instant.parse("0000-12-31T00:00:00Z");
    private static final Instant LAST = Instant.parse("+10000-01-02T00:00:00Z");

    /** Applies the range to parameters. */
    @Override
    public void addFormatters(FormatterRegistry registry) {
        registry.addFormatterForFieldType(Instant.class, new InstantFormatter() {
            @Override
            public Instant parse(String text, Locale locale) throws ParseException {
                Instant time = super.parse(text, locale);
                if (isFarOff(time)) {
                    throw new ParseException("not " + YEARS, 0);
                }
                return time;
            }
        });
    }

    /** Applies the range to bodies. What is stored already is read without it. */
    public static JacksonModule inBodies() {
        return new SimpleModule().addDeserializer(Instant.class, new ValueDeserializer<Instant>() {
            @Override
            public @Nullable Instant deserialize(JsonParser parser, DeserializationContext context) {
                Instant time = InstantDeserializer.INSTANT.deserialize(parser, context);
                return time != null && isFarOff(time)
                        ? context.reportInputMismatch(Instant.class, "must be a time %s, not %s", YEARS, time)
                        : time;
            }
        });
    }

    private static boolean isFarOff(Instant time) {
        return time.isBefore(FIRST) || time.isAfter(LAST);
    }
}
