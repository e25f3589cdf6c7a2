package org.commonwatt.wam.invoice;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.time.YearMonth;
import java.util.List;
import java.util.Optional;
import org.commonwatt.market.BadInputException;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.internal.MonthParameter;
import org.commonwatt.wam.invoice.internal.Invoice;
import org.commonwatt.wam.invoice.internal.InvoiceMonth;
import org.commonwatt.wam.invoice.internal.IssuedInvoices;
import org.commonwatt.wam.registry.internal.Memberships;
import org.commonwatt.wire.Page;
import org.commonwatt.wire.RefusedException;
import org.jspecify.annotations.Nullable;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/communities/{community}")
@Tag(name = "Invoices")
class InvoiceController {
    private final Invoicing invoicing;
    private final IssuedInvoices issued;
    private final InvoiceFiles files;
    private final Memberships memberships;

    /**
     * How to issue a month.
     *
     * @param accept rehearsals, missing-readings or both: the obstacles in spite of which to issue
     */
    record IssueRequest(@Nullable List<String> accept) {}

    InvoiceController(Invoicing invoicing, IssuedInvoices issued, InvoiceFiles files, Memberships memberships) {
        this.invoicing = invoicing;
        this.issued = issued;
        this.files = files;
        this.memberships = memberships;
    }

    @Operation(
            summary =
                    "A month's invoices: those that were issued, or else drafts and what keeps them from being issued")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping("/invoices/{month}")
    InvoiceMonth monthInvoices(
            @AuthenticationPrincipal Caller caller, @PathVariable String community, @PathVariable String month) {
        invoicing.require(caller, community);
        return invoicing.month(community, MonthParameter.parse(month));
    }

    @Operation(summary = "Issue a month's invoices, all or none and for good. A repeat gives the same ones")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PostMapping("/invoices/{month}")
    InvoiceMonth issueInvoices(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable String month,
            @RequestBody(required = false) @Nullable IssueRequest request) {
        invoicing.require(caller, community);
        List<String> accepted = request == null || request.accept() == null ? List.of() : request.accept();
        if (!Obstacles.ACCEPTABLE.containsAll(accepted)) {
            throw new BadInputException("accept", "can hold only " + String.join(" and ", Obstacles.ACCEPTABLE));
        }
        return invoicing.issue(caller, community, MonthParameter.parse(month), accepted);
    }

    @Operation(summary = "A zip of a month's PDFs and tables: those that were issued, or else drafts")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping("/invoices/{month}/zip")
    void monthArchive(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable String month,
            HttpServletResponse response)
            throws IOException {
        InvoiceMonth found = monthInvoices(caller, community, month);
        String name = (found.issued() ? "invoices_" : "drafts_") + InvoiceFiles.safe(community) + "_" + month + ".zip";
        files.zip(found, download(response, "application/zip", name));
    }

    @Operation(
            summary =
                    "A member's issued invoices, oldest first, for the last household that held the id unless another is named")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER})
    @GetMapping("/members/{prosumer}/invoices")
    Page<Invoice> memberInvoices(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable String prosumer,
            @RequestParam(required = false) @Nullable Integer household) {
        return Page.whole(issued.ofHousehold(community, prosumer, household(caller, community, prosumer, household)));
    }

    @Operation(summary = "A member's invoice for a month, as a PDF. Until it is issued, only operators get a draft")
    @Allowed({Role.COMMUNITY_OPERATOR, Role.PROSUMER})
    @GetMapping("/members/{prosumer}/invoices/{month}")
    void memberInvoicePdf(
            @AuthenticationPrincipal Caller caller,
            @PathVariable String community,
            @PathVariable String prosumer,
            @PathVariable String month,
            @RequestParam(required = false) @Nullable Integer household,
            HttpServletResponse response)
            throws IOException {
        int wanted = household(caller, community, prosumer, household);
        YearMonth period = MonthParameter.parse(month);
        Invoice invoice = issued.ofHousehold(community, prosumer, wanted).stream()
                .filter(one -> one.month().equals(period))
                .findAny()
                .or(() -> caller.role() == Role.PROSUMER
                        ? Optional.empty()
                        : invoicing.month(community, period).invoices().stream()
                                .filter(one -> one.prosumer().equals(prosumer) && one.household() == wanted)
                                .findAny())
                .orElseThrow(() -> RefusedException.notFound("invoice of member '" + prosumer + "' for " + month));
        byte[] pdf = files.pdf(invoice);
        download(response, "application/pdf", invoice.file()).write(pdf);
    }

    /** A household's own key finds only the household that holds the id now. */
    private int household(Caller caller, String community, String prosumer, @Nullable Integer named) {
        memberships.withPast(caller).require(community, prosumer);
        List<Memberships.Joining> joinings = memberships.of(prosumer);
        List<Integer> here = joinings.stream()
                .filter(one -> one.community().equals(community))
                .map(Memberships.Joining::household)
                .distinct()
                .toList();
        if (here.isEmpty()) {
            throw RefusedException.notFound("member '" + prosumer + "' in community '" + community + "'");
        }
        int wanted = named == null ? here.get(here.size() - 1) : named;
        if (caller.role() == Role.PROSUMER
                && wanted != joinings.get(joinings.size() - 1).household()) {
            throw RefusedException.forbidden("This key is not for another household's invoices.");
        }
        if (!here.contains(wanted)) {
            throw new BadInputException("household", "must be among " + here + ", not " + wanted);
        }
        return wanted;
    }

    private static OutputStream download(HttpServletResponse response, String type, String name) throws IOException {
        response.setContentType(type);
        response.setHeader("Content-Disposition", "attachment; filename=\"" + name + "\"");
        return response.getOutputStream();
    }
}
