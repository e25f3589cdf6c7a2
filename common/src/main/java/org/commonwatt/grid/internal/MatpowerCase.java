package org.commonwatt.grid.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.commonwatt.market.BadInputException;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.InputFile;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a MATPOWER case, after the assignments that convert their units. Any other kind of statement is refused,
 * since skipping it could give a wrong grid.
 */
final class MatpowerCase {
    /** What MATPOWER's index functions return, in their order: each a name and its value. */
    private static final Map<String, String> INDICES = Map.of(
            "idx_bus",
            "PQ 1 PV 2 REF 3 NONE 4 BUS_I 1 BUS_TYPE 2 PD 3 QD 4 GS 5 BS 6 BUS_AREA 7 VM 8 VA 9 BASE_KV 10 ZONE 11"
                    + " VMAX 12 VMIN 13 LAM_P 14 LAM_Q 15 MU_VMAX 16 MU_VMIN 17",
            "idx_brch",
            "F_BUS 1 T_BUS 2 BR_R 3 BR_X 4 BR_B 5 RATE_A 6 RATE_B 7 RATE_C 8 TAP 9 SHIFT 10 BR_STATUS 11 PF 14 QF 15"
                    + " PT 16 QT 17 MU_SF 18 MU_ST 19 ANGMIN 12 ANGMAX 13 MU_ANGMIN 20 MU_ANGMAX 21",
            "idx_gen",
            "GEN_BUS 1 PG 2 QG 3 QMAX 4 QMIN 5 VG 6 MBASE 7 GEN_STATUS 8 PMAX 9 PMIN 10 MU_PMAX 22 MU_PMIN 23"
                    + " MU_QMAX 24 MU_QMIN 25 PC1 11 PC2 12 QC1MIN 13 QC1MAX 14 QC2MIN 15 QC2MAX 16 RAMP_AGC 17"
                    + " RAMP_10 18 RAMP_30 19 RAMP_Q 20 APF 21",
            "idx_cost",
            "PW_LINEAR 1 POLYNOMIAL 2 MODEL 1 STARTUP 2 SHUTDOWN 3 NCOST 4 COST 5");

    private static final Set<String> READ = Set.of("version", "baseMVA", "bus", "gen", "branch", "gencost");

    /** Labels, results, and data for an optimal power flow alone. */
    private static final Pattern NO_EFFECT = Pattern.compile(
            "areas|gentype|genfuel|dclinecost|f|et|success|iterations|\\w+_(names?|geo|coords?)|(reserves|if|softlims)\\..*");

    private final MatlabTokens tokens;
    private final Map<String, MatlabMatrix> variables = new LinkedHashMap<>();
    private final Map<String, Integer> lines = new HashMap<>();
    private final MatlabArithmetic arithmetic;
    private String prefix = "mpc.";

    MatpowerCase(InputFile file, String text) {
        tokens = new MatlabTokens(file, text);
        arithmetic = new MatlabArithmetic(tokens, variables);
        skipBlank();
        if (tokens.take("function")) {
            header();
        }
        for (skipBlank(); tokens.kind() != MatlabTokens.Kind.END; skipBlank()) {
            statement();
            if (!atStatementEnd()) {
                throw tokens.unexpected();
            }
        }
        variables.forEach(this::checkModelled);
    }

    @Nullable
    MatlabMatrix field(String name) {
        return variables.get(prefix + name);
    }

    private void header() {
        if (tokens.is("[")) {
            throw tokens.fault("this is version 1 of the case format; save it again with MATPOWER's savecase");
        }
        prefix = tokens.name() + ".";
        tokens.expect("=");
        tokens.name();
        if (tokens.take("(")) {
            tokens.expect(")");
        }
    }

    private void statement() {
        int line = tokens.line();
        if (tokens.take("[")) {
            indexNames();
        } else if (tokens.take("define_constants")) {
            INDICES.values().forEach(indices -> define(indices, List.of()));
        } else if (tokens.take("end") || tokens.take("endfunction") || tokens.take("return")) {
            do {
                skipBlank();
            } while (tokens.take("end"));
            if (tokens.kind() != MatlabTokens.Kind.END) {
                throw tokens.fault("there is more after the function's end on line " + line);
            }
        } else {
            assignment(arithmetic.path(), line);
        }
    }

    private void assignment(String name, int line) {
        MatlabMatrix table = variables.get(name);
        if (table != null && tokens.is("(")) {
            int[][] where = arithmetic.subscripts(table);
            tokens.expect("=");
            MatlabMatrix part = arithmetic.expression();
            if (!part.fits(where[0].length, where[1].length)) {
                throw tokens.fault(line, "the two sides of this assignment to " + name + " differ in shape");
            }
            variables.put(name, table.with(where[0], where[1], part));
        } else if (!tokens.take("=") || prefix.equals(name + ".")) {
            throw tokens.fault(
                    line,
                    "the statement " + FaultList.quote(name) + " is not understood. Only tables and arithmetic on them"
                            + " are read; load the case in MATPOWER, and write it out with savecase");
        } else if (tokens.kind() == MatlabTokens.Kind.TEXT || tokens.is("{")) {
            label(name, line);
        } else {
            variables.put(name, arithmetic.expression());
            lines.put(name, line);
        }
    }

    /** Text, or a cell array. One that holds numbers may describe equipment, so it counts as a table. */
    private void label(String name, int line) {
        variables.remove(name);
        if (!tokens.take("{")) {
            String text = tokens.next();
            if (name.equals(prefix + "version") && !text.matches(".2.")) {
                throw tokens.fault(line, "only version 2 of the case format is read, not " + FaultList.quote(text));
            }
            return;
        }
        while (!tokens.take("}")) {
            if (tokens.kind() == MatlabTokens.Kind.END) {
                throw tokens.unexpected();
            }
            if (tokens.kind() == MatlabTokens.Kind.NUMBER && !isWithoutEffect(name)) {
                throw notModelled(name, line);
            }
            tokens.next();
        }
    }

    /** Such as {@code [PQ, PV, REF] = idx_bus}, which binds by position. */
    private void indexNames() {
        List<String> names = new ArrayList<>();
        while (!tokens.take("]")) {
            names.add(tokens.take("~") ? "~" : tokens.name());
            tokens.take(",");
        }
        tokens.expect("=");
        String indices = INDICES.get(tokens.text());
        if (indices == null) {
            throw tokens.unexpected();
        }
        define(indices, names);
        tokens.next();
    }

    /** With no {@code names}, under MATPOWER's own. */
    private void define(String indices, List<String> names) {
        String[] words = indices.split(" ", -1);
        for (int k = 0; k < words.length / 2 && (names.isEmpty() || k < names.size()); k++) {
            variables.put(
                    names.isEmpty() ? words[2 * k] : names.get(k),
                    MatlabMatrix.row(tokens.line(), Double.parseDouble(words[2 * k + 1])));
        }
    }

    private void checkModelled(String name, MatlabMatrix value) {
        if (name.startsWith(prefix)
                && value.rows() > 0
                && !READ.contains(name.substring(prefix.length()))
                && !isWithoutEffect(name)) {
            throw notModelled(name, lines.getOrDefault(name, value.line(0)));
        }
    }

    private boolean isWithoutEffect(String name) {
        return name.startsWith(prefix)
                && NO_EFFECT.matcher(name.substring(prefix.length())).matches();
    }

    private BadInputException notModelled(String name, int line) {
        return tokens.fault(line, name + " is not modelled; remove it if it has no effect on the power flow");
    }

    private boolean atStatementEnd() {
        return tokens.is(";") || tokens.is(",") || tokens.is("\n") || tokens.kind() == MatlabTokens.Kind.END;
    }

    private void skipBlank() {
        while (atStatementEnd() && tokens.kind() != MatlabTokens.Kind.END) {
            tokens.next();
        }
    }
}
