package org.commonwatt.wam.personal;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.personal.HouseholdDirectory.DetailsChange;
import org.commonwatt.wam.personal.internal.MemberDetails.HouseholdDetails;
import org.commonwatt.wam.personal.internal.PersonalDetails;
import org.commonwatt.web.ProblemAdvice;
import org.commonwatt.wire.Page;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Only operators change details: a household's key lies on a device, and must not be able to redirect its money. */
@RestController
@RequestMapping("/api/v1/communities/{community}")
@Tag(name = "Communities")
class DetailsController {
    private final HouseholdDirectory households;

    record DetailsList(List<DetailsChange> members) {}

    /** How many households' details were saved. */
    record SavedDetails(int saved) {}

    DetailsController(HouseholdDirectory households) {
        this.households = households;
    }

    @Operation(summary = "Every household that is or was in a community, with its personal details")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping("/details")
    Page<HouseholdDetails> listDetails(@AuthenticationPrincipal Caller caller, @PathVariable String community) {
        return Page.whole(households.all(caller, community));
    }

    @Operation(
            summary = "Change members' personal details: all or none. An absent field stays, an empty one is cleared")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PostMapping("/details")
    SavedDetails saveDetails(
            @AuthenticationPrincipal Caller caller, @PathVariable String community, @RequestBody DetailsList request) {
        households.changeAll(caller, community, request.members());
        return new SavedDetails(request.members().size());
    }

    @Operation(summary = "A member's personal details, for the last household that held the id unless another is named")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER})
    @GetMapping("/members/{prosumer}/details")
    HouseholdDetails memberDetails(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable String prosumer,
            @RequestParam(required = false) @Nullable Integer household) {
        return households.find(caller, community, prosumer, household);
    }

    @Operation(summary = "Change a member's personal details. An absent field stays, an empty one is cleared")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PutMapping("/members/{prosumer}/details")
    HouseholdDetails saveMemberDetails(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable String prosumer,
            @RequestParam(required = false) @Nullable Integer household,
            @RequestBody PersonalDetails request) {
        HouseholdDetails whose = households.find(caller, community, prosumer, household);
        households.change(community, whose, request);
        return households.find(caller, community, prosumer, whose.household());
    }

    /** The reader of JSON quotes what it cannot take, which here is personal. */
    @ExceptionHandler
    void refuseWithoutQuoting(BadInputException bad, HttpServletResponse response) throws IOException {
        ProblemAdvice.write(
                response,
                HouseholdDirectory.refusal(bad.faults().stream()
                        .map(fault -> new Fault(
                                fault.place(),
                                fault.cause().matches("(?s)(must be|is missing|is not a known key).*")
                                        ? fault.cause().replaceFirst("(?s), not .*", "")
                                        : "is not valid JSON"))
                        .toList()));
    }
}
