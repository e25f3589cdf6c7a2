package org.commonwatt.web;

import java.io.IOException;
import java.lang.reflect.Type;
import org.commonwatt.wire.Json;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.converter.AbstractGenericHttpMessageConverter;

/** Reads request bodies with {@link Json}, so that a refusal lists every fault, and bounds them. */
public final class StrictJsonConverter extends AbstractGenericHttpMessageConverter<Object> {
    public static final int LARGEST_BODY_BYTES = 32 << 20;
    private static final int MAX_NESTING = 32;
    private static final int MAX_BATCH = 50_000;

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
        return Json.read(body, type);
    }

    /** One pass over the bytes, before anything is built from them. Broken JSON is left for the parser to describe. */
    static void checkShape(byte[] json) {
        int[] commas = new int[MAX_NESTING + 1];
        int depth = 0;
        boolean inText = false;
        boolean escaped = false;
        for (byte next : json) {
            if (next > ',' && next < '[') {
                // Digits, which are most of a bid.
                escaped = false;
            } else if (inText) {
                inText = escaped || next != '"';
                escaped = !escaped && next == '\\';
            } else if (next == ',') {
                if (++commas[depth] >= MAX_BATCH) {
                    throw tooLarge("A list or object has more than " + MAX_BATCH + " entries. Send it in parts.");
                }
            } else if (next == '[' || next == '{') {
                if (++depth > MAX_NESTING) {
                    throw tooLarge("The body is nested more than " + MAX_NESTING + " deep.");
                }
                commas[depth] = 0;
            } else if (next == ']' || next == '}') {
                depth = Math.max(depth - 1, 0);
            } else {
                inText = next == '"';
            }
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
