package org.commonwatt.wam.settlement;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.List;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.settlement.internal.MeteringPoint;
import org.commonwatt.wire.Page;
import org.commonwatt.wire.RefusedException;
import org.springframework.http.HttpStatus;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/communities/{community}/metering-points")
@Tag(name = "Communities")
class MeteringPointController {
    private final MeteringPoints points;
    private final MeteringPointStore store;
    private final Registry registry;

    record PointList(List<MeteringPoint> points) {}

    MeteringPointController(MeteringPoints points, MeteringPointStore store, Registry registry) {
        this.points = points;
        this.store = store;
        this.registry = registry;
    }

    @Operation(summary = "The metering points of a community's members and former members")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping
    Page<MeteringPoint> listMeteringPoints(@AuthenticationPrincipal Caller caller, @PathVariable String community) {
        require(caller, community);
        return Page.whole(store.of(community).stream().map(HeldPoint::view).toList());
    }

    @Operation(summary = "Add metering points or change their dates, all or none. Stored readings are added up anew")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PostMapping
    PointList saveMeteringPoints(
            @AuthenticationPrincipal Caller caller, @PathVariable String community, @RequestBody PointList request) {
        require(caller, community);
        return new PointList(points.save(caller, community, request.points()).stream()
                .map(HeldPoint::view)
                .toList());
    }

    @Operation(summary = "Take back a metering point that was entered by mistake")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @DeleteMapping("/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void removeMeteringPoint(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable long id,
            @RequestParam(defaultValue = "false") boolean withReadings) {
        require(caller, community);
        points.remove(caller, community, id, withReadings);
    }

    private void require(Caller caller, String community) {
        caller.require(community);
        if (!registry.hasCommunity(community)) {
            throw RefusedException.notFound("community '" + community + "'");
        }
    }
}
