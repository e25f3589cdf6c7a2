package org.commonwatt.wam.personal.internal;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Who a household is. Each field is one line of text. In a change, one that is absent stays as it is, and an empty one
 * is cleared.
 *
 * @param address street and number, or the whole postal address
 * @param iban in capitals, without spaces
 * @param vatId in capitals, without spaces, and with its country's prefix
 */
public record PersonalDetails(
        @Nullable String name,
        @Nullable String address,
        @Nullable String postcode,
        @Nullable String city,
        @Nullable String country,
        @Nullable String email,
        @Nullable String iban,
        @Nullable String vatId) {
    public static final PersonalDetails NONE = new PersonalDetails(null, null, null, null, null, null, null, null);

    /** The postal address as it stands under the name on a letter. Empty if none is entered. */
    public List<String> addressLines() {
        String town = Stream.of(postcode, city).filter(Objects::nonNull).collect(Collectors.joining(" "));
        return Stream.of(address, town, country)
                .filter(line -> line != null && !line.isEmpty())
                .toList();
    }

    /** Gives nothing away, so that no log line or error can. */
    @Override
    public String toString() {
        return "PersonalDetails[withheld]";
    }
}
