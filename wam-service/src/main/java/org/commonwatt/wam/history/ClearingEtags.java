package org.commonwatt.wam.history;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.function.Supplier;
import org.commonwatt.audit.Sha256;
import org.commonwatt.wam.access.Caller;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.ServletWebRequest;

/** Conditional requests for one clearing. A finished clearing changes only when it is voided, so its answers get an ETag. */
@Component
class ClearingEtags {
    private final ClearingStore clearings;

    ClearingEtags(ClearingStore clearings) {
        this.clearings = clearings;
    }

    /** Returns the answer, or null with status 304 if the caller has it already. Refuses an unknown clearing. */
    <T> @Nullable T answer(long id, Caller caller, ServletWebRequest web, Supplier<@Nullable T> answer) {
        Optional<String> hash = clearings.outcomeHash(id);
        if (hash.isEmpty()) {
            clearings.summary(id);
            return answer.get();
        }
        requireNonNull(web.getResponse()).setHeader("Cache-Control", "private, no-cache");
        String tag = Sha256.hex(hash.get() + caller + web.getRequest().getRequestURI() + "?"
                + web.getRequest().getQueryString());
        return web.checkNotModified('"' + tag.substring(0, 32) + '"') ? null : answer.get();
    }
}
