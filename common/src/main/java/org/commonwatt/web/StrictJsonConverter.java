package org.commonwatt.web;

import java.io.IOException;
import java.lang.reflect.Type;
import java.util.List;
import org.commonwatt.json.internal.StrictJson;
import org.commonwatt.market.BadInputException;
import org.commonwatt.web.internal.RequestTimes;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractGenericHttpMessageConverter;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** Reads request bodies with {@link Json}, so that a refusal lists every fault, and bounds them. */
public final class StrictJsonConverter extends AbstractGenericHttpMessageConverter<Object> {
    public static final int LARGEST_BODY_BYTES = 32 << 20;
    private static final int MAX_NESTING = 32;
    private static final int MAX_BATCH = 50_000;

    /** The largest request of use, 10,000 standing bids of 100 points, has just over two million. */
    private static final int MAX_VALUES = 2_500_000;

    /** Refusals quote texts, some of them many times. */
    private static final int MAX_TEXT_BYTES = 8 << 10;

    private static final JsonMapper REQUESTS =
            StrictJson.FAIL_FAST.rebuild().addModule(RequestTimes.inBodies()).build();

    public StrictJsonConverter() {
        super(MediaType.APPLICATION_JSON);
    }

    /** A request's body, of any type, unless it is too large. */
    public static byte[] boundedBody(HttpInputMessage message) throws IOException {
        if (message.getHeaders().getContentLength() <= LARGEST_BODY_BYTES) {
            byte[] body = message.getBody().readNBytes(LARGEST_BODY_BYTES + 1);
            if (body.length <= LARGEST_BODY_BYTES) {
                return body;
            }
        }
        throw tooLarge("The body is larger than " + (LARGEST_BODY_BYTES >> 20) + " MiB.");
    }

    @Override
    protected boolean supports(Class<?> type) {
        return type.isRecord();
    }

    @Override
    public Object read(Type type, @Nullable Class<?> context, HttpInputMessage message) throws IOException {
        byte[] body = boundedBody(message);
        checkShape(body);
        try {
            Object value = REQUESTS.readValue(body, REQUESTS.constructType(type));
            return value != null ? value : Json.read(body, type);
        } catch (JacksonException first) {
            // This lists every fault of shape. If it finds none, the fault is a far-off time.
            var unused = Json.read(body, type);
            throw new BadInputException(List.of(Json.fault(first)));
        }
    }

    /** One pass over the bytes, before anything is built from them. Broken JSON is left for the parser to describe. */
    static void checkShape(byte[] json) {
        int[] commas = new int[MAX_NESTING + 1];
        int depth = 0;
        int values = 0;
        int textBytes = 0;
        boolean inText = false;
        boolean escaped = false;
        for (byte next : json) {
            if (inText) {
                inText = escaped || next != '"';
                escaped = !escaped && next == '\\';
                if (inText && ++textBytes > MAX_TEXT_BYTES) {
                    throw tooLarge(
                            "A text is longer than " + (MAX_TEXT_BYTES >> 10) + " KiB, or lacks its closing quote.");
                }
            } else if (next == ',') {
                values++;
                if (++commas[depth] >= MAX_BATCH) {
                    throw tooLarge("A list or object has more than " + MAX_BATCH + " entries. Send it in parts.");
                }
            } else if (next == '[' || next == '{') {
                if (++depth > MAX_NESTING) {
                    throw tooLarge("The body is nested more than " + MAX_NESTING + " deep.");
                }
                commas[depth] = 0;
                values++;
            } else if (next == ']' || next == '}') {
                depth = Math.max(depth - 1, 0);
            } else if (next == '"') {
                inText = true;
                textBytes = 0;
            }
        }
        if (values > MAX_VALUES) {
            throw tooLarge("The body has more than " + MAX_VALUES + " values. Send it in parts.");
        }
    }

    private static RefusedException tooLarge(String detail) {
        return new RefusedException(413, "too-large", detail);
    }

    @Override
    protected Object readInternal(Class<?> type, HttpInputMessage message) throws IOException {
        return read(type, null, message);
    }

    @Override
    protected void writeInternal(Object value, @Nullable Type type, HttpOutputMessage message) throws IOException {
        message.getBody().write(Json.writeBytes(value));
    }
}
