package org.commonwatt.cli.admin;

import java.util.HashMap;
import java.util.Map;
import org.commonwatt.wam.personal.internal.PersonalDetails;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The name, address and account of a member or an issuer. */
final class DetailsOptions {
    @Option(names = "--name", paramLabel = "TEXT", description = "As invoices print it.")
    private @Nullable String name;

    @Option(names = "--address", paramLabel = "TEXT", description = "Street and number.")
    private @Nullable String address;

    @Option(names = "--postcode", paramLabel = "TEXT", description = "The postal code.")
    private @Nullable String postcode;

    @Option(names = "--city", paramLabel = "TEXT", description = "The town or city.")
    private @Nullable String city;

    @Option(names = "--country", paramLabel = "TEXT", description = "Its name or code.")
    private @Nullable String country;

    @Option(names = "--email", paramLabel = "ADDRESS", description = "One e-mail address.")
    private @Nullable String email;

    @Option(names = "--iban", paramLabel = "IBAN", description = "Its bank account. The check digits must match.")
    private @Nullable String iban;

    @Option(names = "--vat-id", paramLabel = "ID", description = "Its VAT id, with the country's prefix.")
    private @Nullable String vatId;

    PersonalDetails value() {
        return new PersonalDetails(name, address, postcode, city, country, email, iban, vatId);
    }

    /** The options, by the places of their fields in a request. */
    static Map<String, String> byField(String prefix) {
        Map<String, String> options = new HashMap<>();
        MemberDetailsCommand.FIELDS.forEach(field -> options.put(prefix + field, "--" + field.replace("Id", "-id")));
        return options;
    }
}
