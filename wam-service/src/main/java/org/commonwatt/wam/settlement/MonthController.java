package org.commonwatt.wam.settlement;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.internal.MonthParameter;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/communities/{community}/months/{month}")
@Tag(name = "Settlement")
class MonthController {
    private final Months months;

    MonthController(Months months) {
        this.months = months;
    }

    @Operation(summary = "Whose readings and prices a month lacks, how far it is settled, and what is issued")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping
    MonthOverview monthOverview(
            @AuthenticationPrincipal Caller caller, @PathVariable String community, @PathVariable String month) {
        return months.overview(caller, community, MonthParameter.parse(month));
    }

    @Operation(summary = "Settle the market's month without the missing readings. The key must be for every community")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PostMapping("/settlement")
    MonthOverview settleMonth(
            @AuthenticationPrincipal Caller caller, @PathVariable String community, @PathVariable String month) {
        return months.settle(caller, community, MonthParameter.parse(month));
    }
}
