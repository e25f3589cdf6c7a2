package org.commonwatt.wam.settlement;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.history.Period;
import org.commonwatt.wam.registry.internal.Memberships;
import org.commonwatt.web.CsvAnswer;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/communities/{community}")
@Tag(name = "Settlement")
class StatementController {
    private static final Map<String, DateTimeFormatter> LABELS = Map.of(
            "interval", DateTimeFormatter.ISO_OFFSET_DATE_TIME,
            "day", DateTimeFormatter.ISO_LOCAL_DATE,
            "month", DateTimeFormatter.ofPattern("uuuu-MM", Locale.ROOT));

    private final Memberships memberships;
    private final Statements statements;

    StatementController(Statements statements, Memberships memberships) {
        this.memberships = memberships;
        this.statements = statements;
    }

    @Operation(
            summary =
                    "A community's statement for the intervals that start in [from, to), with a line for each member; format is json or csv")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping("/statement")
    @Nullable
    Statement communityStatement(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to,
            @RequestParam(defaultValue = "json") String format,
            HttpServletResponse response)
            throws IOException {
        caller.require(community);
        Period period = new Period(from, to);
        return answer(format, response, () -> statements.ofCommunity(caller, community, period));
    }

    @Operation(
            summary =
                    "A member's statement for the intervals that start in [from, to), with a line per interval, day or month; format is json or csv")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER, Role.GATEWAY})
    @GetMapping("/members/{prosumer}/statement")
    @Nullable
    Statement memberStatement(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable String prosumer,
            @RequestParam(required = false) @Nullable Instant from,
            @RequestParam(required = false) @Nullable Instant to,
            @RequestParam(defaultValue = "day") String per,
            @RequestParam(required = false) @Nullable Integer household,
            @RequestParam(defaultValue = "json") String format,
            HttpServletResponse response)
            throws IOException {
        memberships.withPast(caller).require(community, prosumer);
        DateTimeFormatter label = LABELS.get(per);
        if (label == null) {
            throw new BadInputException("per", "must be interval, day or month, not '" + per + "'");
        }
        Period period = new Period(from, to);
        return answer(
                format, response, () -> statements.ofMember(caller, community, prosumer, period, label, household));
    }

    /** Checks {@code format} before any work is done. Returns null after writing CSV. */
    private static @Nullable Statement answer(
            String format, HttpServletResponse response, Supplier<Statement> statement) throws IOException {
        if (!CsvAnswer.isWanted(format)) {
            return statement.get();
        }
        StatementCsv.write(statement.get(), CsvAnswer.open(response, "statement.csv"));
        return null;
    }
}
