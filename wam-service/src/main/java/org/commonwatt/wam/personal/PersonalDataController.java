package org.commonwatt.wam.personal;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.personal.internal.MemberDetails.HouseholdDetails;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.core.exc.JacksonIOException;

@RestController
@RequestMapping("/api/v1/communities/{community}/members/{prosumer}/personal-data")
@Tag(name = "Communities")
class PersonalDataController {
    private final HouseholdDirectory households;
    private final PersonalData data;

    PersonalDataController(HouseholdDirectory households, PersonalData data) {
        this.households = households;
        this.data = data;
    }

    @Operation(
            summary =
                    "All that is held about a member, for the last household that held the id unless another is named")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER})
    @GetMapping
    void exportMember(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable String prosumer,
            @RequestParam(required = false) @Nullable Integer household,
            HttpServletResponse response)
            throws IOException {
        HouseholdDetails found = households.find(caller, community, prosumer, household);
        response.setContentType(MediaType.APPLICATION_JSON_VALUE);
        response.setHeader("Content-Disposition", "attachment; filename=\"personal-data.json\"");
        try {
            data.export(caller, found, response.getOutputStream());
        } catch (JacksonIOException clientLeft) {
            throw clientLeft.getCause();
        }
    }

    @Operation(summary = "Erase a former member's details and metering points, and say what must stay")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @DeleteMapping
    PersonalData.Erasure eraseMember(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable String prosumer,
            @RequestParam(required = false) @Nullable Integer household) {
        return data.erase(caller, community, prosumer, household);
    }
}
