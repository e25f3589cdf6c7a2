package org.commonwatt.wam.settlement;

import java.io.IOException;
import java.lang.reflect.Type;
import org.commonwatt.wam.internal.UploadQueue;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;

/** Queues readings that come as JSON before they are parsed. The turn lasts until the request ends. */
@ControllerAdvice
class ReadingListAdvice extends RequestBodyAdviceAdapter {
    private final UploadQueue queue;

    ReadingListAdvice(UploadQueue queue) {
        this.queue = queue;
    }

    @Override
    public boolean supports(MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
        return type.equals(ReadingController.ReadingList.class);
    }

    @Override
    public HttpInputMessage beforeBodyRead(
            HttpInputMessage message,
            MethodParameter parameter,
            Type type,
            Class<? extends HttpMessageConverter<?>> converter)
            throws IOException {
        RequestAttributes request = RequestContextHolder.currentRequestAttributes();
        UploadQueue.Turn turn = queue.enter(message);
        request.registerDestructionCallback(getClass().getName(), turn::close, RequestAttributes.SCOPE_REQUEST);
        return turn;
    }
}
