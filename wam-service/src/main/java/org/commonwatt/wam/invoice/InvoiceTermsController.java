package org.commonwatt.wam.invoice;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.util.ArrayList;
import java.util.List;
import org.commonwatt.market.BadInputException;
import org.commonwatt.market.Fault;
import org.commonwatt.market.Ids;
import org.commonwatt.wam.access.Allowed;
import org.commonwatt.wam.access.Caller;
import org.commonwatt.wam.access.Role;
import org.commonwatt.wam.personal.internal.MemberDetails;
import org.commonwatt.wam.registry.Changes;
import org.commonwatt.wam.registry.Registry;
import org.commonwatt.wire.Page;
import org.commonwatt.wire.RefusedException;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** What a community sets once for all of its invoices. */
@RestController
@RequestMapping("/api/v1/communities/{community}")
@Tag(name = "Invoices")
class InvoiceTermsController {
    private final IssuerStore issuers;
    private final FeeStore fees;
    private final Changes changes;
    private final Invoicing invoicing;
    private final Registry registry;
    private final MemberDetails details;

    /** All that the audit log learns of an issuer. */
    record SavedIssuer(String community, String issuer) {}

    record SavedFee(String community, MonthlyFee fee) {}

    InvoiceTermsController(
            IssuerStore issuers,
            FeeStore fees,
            Changes changes,
            Invoicing invoicing,
            Registry registry,
            MemberDetails details) {
        this.issuers = issuers;
        this.fees = fees;
        this.changes = changes;
        this.invoicing = invoicing;
        this.registry = registry;
        this.details = details;
    }

    @Operation(summary = "Who issues a community's invoices, and its series of numbers")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping("/issuer")
    Issuer issuer(@AuthenticationPrincipal Caller caller, @PathVariable String community) {
        invoicing.require(caller, community);
        return issuers.ofCommunity(community)
                .orElseThrow(() -> RefusedException.notFound("issuer for community '" + community + "' yet"));
    }

    @Operation(summary = "Enter, change or share an issuer. The key must be for every community that has it")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PutMapping("/issuer")
    Issuer saveIssuer(
            @AuthenticationPrincipal Caller caller, @PathVariable String community, @RequestBody IssuerChange request) {
        invoicing.require(caller, community);
        if (request.id() != null) {
            List<Fault> faults = new ArrayList<>();
            Ids.check(request.id(), "id", faults);
            BadInputException.throwIfAny(faults);
        }
        changes.apply(caller, "save-issuer", () -> {
            String id = request.id() != null
                    ? request.id()
                    : issuers.ofCommunity(community).map(Issuer::id).orElse(community);
            if (!issuers.communities(id).stream().allMatch(caller::belongsTo)) {
                throw RefusedException.forbidden("The issuer '" + id + "' is also that of a community that this key is"
                        + " not for. Ask the market operator, or give an issuer of your own another id.");
            }
            issuers.save(community, request.applyTo(issuers.find(id).orElse(Issuer.blank(id)), details));
            return new SavedIssuer(community, id);
        });
        return issuer(caller, community);
    }

    @Operation(summary = "A community's fixed monthly fees, past and coming ones too")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @GetMapping("/fees")
    Page<MonthlyFee> listFees(@AuthenticationPrincipal Caller caller, @PathVariable String community) {
        invoicing.require(caller, community);
        return Page.whole(fees.of(community));
    }

    @Operation(
            summary = "Set a fee from a month on. For months that are issued, the next invoices carry the difference")
    @Allowed(Role.COMMUNITY_OPERATOR)
    @PostMapping("/fees")
    Page<MonthlyFee> saveFee(
            @AuthenticationPrincipal Caller caller, @PathVariable String community, @RequestBody MonthlyFee request) {
        invoicing.require(caller, community);
        MonthlyFee fee = request.checked(registry.rules().profile().currency());
        changes.apply(caller, "save-fee", () -> {
            if (fee.amount().signum() == 0
                    && fees.of(community).stream().noneMatch(one -> one.name().equals(fee.name()))) {
                throw RefusedException.notFound("fee '" + fee.name() + "' to end");
            }
            fees.save(community, fee);
            return new SavedFee(community, fee);
        });
        return Page.whole(fees.of(community));
    }
}
