package org.commonwatt.wam.settlement;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.time.Instant;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.history.Period;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1")
@Tag(name = "Settlement")
class CorrectionController {
    private static final int MAX_REASON_LENGTH = 500;

    private final Voiding voiding;
    private final Repricing repricing;

    /** Every key that can read clearings can read the reason. */
    record VoidRequest(String reason) {}

    /** Asks to void the clearings whose intervals start in [from, to). */
    record VoidPeriodRequest(
            Instant from,
            Instant to,
            String reason,
            @Nullable Boolean onlyRehearsals) {}

    CorrectionController(Voiding voiding, Repricing repricing) {
        this.voiding = voiding;
        this.repricing = repricing;
    }

    @Operation(summary = "Void a clearing: reverse its bills and free its interval. A repeat changes nothing")
    @Allowed
    @PostMapping("/clearings/{id}/void")
    Voiding.Voided voidClearing(
            @AuthenticationPrincipal Caller caller, @PathVariable long id, @RequestBody VoidRequest request) {
        checkReason(request.reason());
        return voiding.one(caller, id, request.reason());
    }

    @Operation(summary = "Void the clearings of a period, or only its rehearsals: all or none")
    @Allowed
    @PostMapping("/voidings")
    Voiding.Voided voidPeriod(@AuthenticationPrincipal Caller caller, @RequestBody VoidPeriodRequest request) {
        checkReason(request.reason());
        return voiding.within(
                caller,
                new Period(request.from(), request.to()),
                Boolean.TRUE.equals(request.onlyRehearsals()),
                request.reason());
    }

    @Operation(summary = "Bill a period again with the tariffs and charges that are set for it now")
    @Allowed
    @PostMapping("/repricings")
    Repricing.RepricingReport reprice(@AuthenticationPrincipal Caller caller, @RequestBody Repricing.Repriced request) {
        checkReason(request.reason());
        return repricing.reprice(caller, request);
    }

    private static void checkReason(String reason) {
        if (reason.isBlank()
                || reason.length() > MAX_REASON_LENGTH
                || reason.codePoints()
                        .anyMatch(point ->
                                Character.isISOControl(point) || Character.getType(point) == Character.SURROGATE)) {
            throw new BadInputException("reason", "must be one line of 1 to " + MAX_REASON_LENGTH + " characters");
        }
    }
}
