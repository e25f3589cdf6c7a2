package org.commonwatt.wam.meterfile;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Stream;
import org.commonwatt.meter.internal.MeterFile;
import org.commonwatt.meter.internal.MeterOptions;
import org.commonwatt.meter.internal.MeterSummary;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.commonwatt.table.Spelling;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.internal.UploadQueue;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wam.settlement.Readings;
import org.commonwatt.wam.settlement.internal.MeterFileSaver;
import org.commonwatt.wire.RefusedException;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.server.ServletServerHttpRequest;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@Tag(name = "Settlement")
class MeterFileController {
    private static final List<String> PARAMETERS = Stream.concat(
                    Stream.of("dryRun", "name", "skipUnknown", "remember"),
                    Stream.of(MeterOptions.class.getRecordComponents()).map(RecordComponent::getName))
            .toList();

    private final Registry registry;
    private final MeterFileSaver<Readings.Saved> readings;
    private final UploadQueue queue;
    private final MeterOptionStore remembered;

    /**
     * What a file held, and what came of it.
     *
     * @param saved in a dry run, what would have been
     * @param notes what was left out, and which members still lack the readings of a metering point
     */
    record MeterImport(MeterSummary file, boolean dryRun, Readings.Saved saved, List<String> notes) {}

    MeterFileController(
            Registry registry,
            MeterFileSaver<Readings.Saved> readings,
            UploadQueue queue,
            MeterOptionStore remembered) {
        this.remembered = remembered;
        this.registry = registry;
        this.readings = readings;
        this.queue = queue;
    }

    @Operation(summary = "Import a meter file, sent as the body: all readings or none")
    @io.swagger.v3.oas.annotations.parameters.RequestBody(
            required = true,
            content = @io.swagger.v3.oas.annotations.media.Content(mediaType = "text/csv"))
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PostMapping("/api/v1/communities/{community}/readings/file")
    MeterImport importMeterFile(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @ParameterObject MeterOptions options,
            @RequestParam(defaultValue = "false") boolean dryRun,
            @RequestParam(defaultValue = "file") String name,
            @Parameter(description = "Name and leave out readings that are no member's, rather than refuse the file")
                    @RequestParam(defaultValue = "false")
                    boolean skipUnknown,
            @Parameter(description = "Once the file is saved, keep its options for the next")
                    @RequestParam(defaultValue = "false")
                    boolean remember,
            HttpServletRequest request)
            throws IOException {
        require(caller, community);
        check(request);
        try (UploadQueue.Turn turn = queue.enter(new ServletServerHttpRequest(request))) {
            MeterFile meter = MeterFile.read(
                    InputFile.of(name, turn.bytes()),
                    options,
                    registry.rules().profile().zone());
            var outcome = readings.save(caller, community, meter, dryRun, skipUnknown);
            if (remember && !dryRun) {
                remembered.remember(community, options);
            }
            return new MeterImport(meter.summary(), dryRun, outcome.saved(), outcome.notes());
        }
    }

    @Operation(
            summary = "The options that were kept for a member's or a point's files or, with neither, the community's")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping("/api/v1/communities/{community}/readings/file/options")
    MeterOptions getMeterFileOptions(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @RequestParam(defaultValue = "") String prosumer) {
        require(caller, community);
        return remembered.of(community, prosumer);
    }

    private void require(Caller caller, String community) {
        caller.require(community);
        if (!registry.hasCommunity(community)) {
            throw RefusedException.notFound("community '" + community + "'");
        }
    }

    private static void check(HttpServletRequest request) {
        if (String.valueOf(request.getContentType()).matches("(?i)(multipart/|application/x-www-form).*")) {
            throw new RefusedException(
                    415, "unsupported-media-type", "Send the file itself as the body, with Content-Type: text/csv.");
        }
        FaultList faults = new FaultList();
        request.getParameterMap().forEach((name, values) -> {
            if (!PARAMETERS.contains(name)) {
                faults.add(
                        FaultList.quote(name),
                        "is not a parameter"
                                + Spelling.closest(name, PARAMETERS)
                                        .map(meant -> "; did you mean " + meant + "?")
                                        .orElse(""));
            } else if (values.length > 1) {
                faults.add(name, "is given more than once");
            }
        });
        faults.throwIfAny();
    }
}
