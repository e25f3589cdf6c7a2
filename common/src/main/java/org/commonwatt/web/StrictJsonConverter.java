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

/** Reads request bodies with {@link Json}, so that a refusal lists every fault, and bounds their size. */
public final class StrictJsonConverter extends AbstractGenericHttpMessageConverter<Object> {
    private static final int LARGEST_BODY_BYTES = 32 << 20;

    public StrictJsonConverter() {
        super(MediaType.APPLICATION_JSON);
    }

    @Override
    protected boolean supports(Class<?> type) {
        return type.isRecord();
    }

    @Override
    public Object read(Type type, @Nullable Class<?> context, HttpInputMessage message) throws IOException {
        byte[] body = message.getBody().readNBytes(LARGEST_BODY_BYTES + 1);
        if (body.length > LARGEST_BODY_BYTES) {
            throw new RefusedException(
                    413, "too-large", "The body is larger than " + (LARGEST_BODY_BYTES >> 20) + " MiB.");
        }
        return Json.read(body, type);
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
