package org.commonwatt.web;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.commonwatt.market.BadInputException;

/** For routes that answer in CSV as well as JSON. */
public final class CsvAnswer {
    private CsvAnswer() {}

    /** Reads a {@code format} parameter. */
    public static boolean isWanted(String format) {
        if (!format.equals("json") && !format.equals("csv")) {
            throw new BadInputException("format", "must be json or csv, not '" + format + "'");
        }
        return format.equals("csv");
    }

    /** Starts a download under this name. */
    public static Writer open(HttpServletResponse response, String fileName) throws IOException {
        response.setContentType("text/csv;charset=UTF-8");
        response.setHeader("Content-Disposition", "attachment; filename=\"" + fileName + "\"");
        return new OutputStreamWriter(response.getOutputStream(), StandardCharsets.UTF_8);
    }
}
