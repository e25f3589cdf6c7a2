package org.commonwatt.wam.clearing;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.restore.internal.Restores;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "Clearings")
class OnDemandController {
    private final Timetable timetable;
    private final ClearingLoop loop;
    private final Restores restores;

    /** Without {@code intervalStart}, the next interval that has no clearing. */
    record ClearingRequest(@Nullable Instant intervalStart) {}

    OnDemandController(Timetable timetable, ClearingLoop loop, Restores restores) {
        this.timetable = timetable;
        this.loop = loop;
        this.restores = restores;
    }

    @Operation(summary = "Clear an interval now. A repeat with the same Idempotency-Key gives the same clearing")
    @Allowed
    @PostMapping("/api/v1/clearings")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Clearing clearNow(
            @AuthenticationPrincipal Caller caller,
            @RequestHeader(name = "Idempotency-Key", required = false) @Nullable String idempotencyKey,
            @RequestBody(required = false) @Nullable ClearingRequest request,
            HttpServletResponse response) {
        List<Fault> faults = new ArrayList<>();
        if (idempotencyKey != null) {
            Ids.check(idempotencyKey, "Idempotency-Key", faults);
        }
        BadInputException.throwIfAny(faults);
        restores.awaitNodes();
        Clearing clearing =
                timetable.openOnDemand(caller, request == null ? null : request.intervalStart(), idempotencyKey);
        loop.wake();
        response.setHeader("Location", "/api/v1/clearings/" + clearing.id());
        return clearing;
    }
}
