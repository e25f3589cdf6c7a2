package org.commonwatt.grid.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.commonwatt.table.FaultList;
import org.commonwatt.table.TableWriter;

/** Works out the arithmetic that case files use: numbers, tables, parts of tables and a few functions of one number. */
final class MatlabArithmetic {
    private static final int MAX_DEPTH = 50;
    private static final Map<String, Double> CONSTANTS = Map.of(
            "pi",
            Math.PI,
            "Inf",
            Double.POSITIVE_INFINITY,
            "inf",
            Double.POSITIVE_INFINITY,
            "NaN",
            Double.NaN,
            "nan",
            Double.NaN);
    private static final Map<String, DoubleUnaryOperator> FUNCTIONS = Map.of(
            "sqrt",
            Math::sqrt,
            "abs",
            Math::abs,
            "sin",
            Math::sin,
            "cos",
            Math::cos,
            "tan",
            Math::tan,
            "asin",
            Math::asin,
            "acos",
            Math::acos,
            "atan",
            Math::atan);

    private final MatlabTokens tokens;
    private final Map<String, MatlabMatrix> variables;
    private int depth;

    MatlabArithmetic(MatlabTokens tokens, Map<String, MatlabMatrix> variables) {
        this.tokens = tokens;
        this.variables = variables;
    }

    MatlabMatrix expression() {
        return sum(false);
    }

    /** A name with its fields, such as {@code mpc.bus}. */
    String path() {
        StringBuilder path = new StringBuilder(tokens.name());
        while (tokens.take(".")) {
            path.append('.').append(tokens.name());
        }
        return path.toString();
    }

    /** Reads {@code (rows, columns)}, and returns both, counted from 0. */
    int[][] subscripts(MatlabMatrix table) {
        tokens.expect("(");
        int[] rows = subscript(table.rows());
        tokens.expect(",");
        int[] columns = subscript(table.columns());
        tokens.expect(")");
        return new int[][] {rows, columns};
    }

    private int[] subscript(int size) {
        if (tokens.take(":")) {
            return IntStream.range(0, size).toArray();
        }
        int[] first = positions(size);
        if (!tokens.take(":")) {
            return first;
        }
        int[] last = positions(size);
        if (first.length != 1 || last.length != 1) {
            throw tokens.fault("a range runs from one number to another");
        }
        return IntStream.rangeClosed(first[0], last[0]).toArray();
    }

    private int[] positions(int size) {
        double[] values =
                tokens.take("end") ? new double[] {size} : expression().values();
        for (double value : values) {
            if (!(value >= 1 && value <= size && value == Math.rint(value))) {
                throw tokens.fault(
                        "the index " + TableWriter.number(value) + " is not a whole number from 1 to " + size);
            }
        }
        return Arrays.stream(values).mapToInt(value -> (int) value - 1).toArray();
    }

    /** In a table, {@code 1 -2} is two cells, while {@code 1 - 2} and {@code 1-2} are one. */
    private MatlabMatrix sum(boolean inTable) {
        if (++depth > MAX_DEPTH) {
            throw tokens.fault("brackets are nested too deeply");
        }
        MatlabMatrix value = product(inTable);
        while ((tokens.is("+") || tokens.is("-")) && !(inTable && tokens.spaceBefore() && !tokens.spaceAfter())) {
            double sign = tokens.next().equals("-") ? -1 : 1;
            value = combine(value, product(inTable), true, (a, b) -> a + sign * b);
        }
        depth--;
        return value;
    }

    private MatlabMatrix product(boolean inTable) {
        MatlabMatrix value = signed(inTable, true);
        while (tokens.is("*") || tokens.is("/") || tokens.is(".*") || tokens.is("./")) {
            String sign = tokens.next();
            MatlabMatrix right = signed(inTable, true);
            boolean byCell = sign.startsWith(".") || right.isScalar() || (sign.equals("*") && value.isScalar());
            value = combine(value, right, byCell, sign.endsWith("*") ? (a, b) -> a * b : (a, b) -> a / b);
        }
        return value;
    }

    /** A power binds more tightly than the sign before it, and powers group from the left. */
    private MatlabMatrix signed(boolean inTable, boolean withPowers) {
        boolean negative = false;
        while (tokens.is("-") || tokens.is("+")) {
            negative ^= tokens.next().equals("-");
        }
        MatlabMatrix value = primary(inTable);
        while (withPowers && (tokens.is("^") || tokens.is(".^"))) {
            boolean dotted = tokens.next().startsWith(".");
            MatlabMatrix exponent = signed(inTable, false);
            value = combine(value, exponent, dotted || (value.isScalar() && exponent.isScalar()), Math::pow);
        }
        return negative ? value.map(a -> -a) : value;
    }

    private MatlabMatrix combine(MatlabMatrix left, MatlabMatrix right, boolean byCell, DoubleBinaryOperator operator) {
        if (!byCell || !(left.isScalar() || right.fits(left.rows(), left.columns()))) {
            throw tokens.fault(
                    "arithmetic is understood only cell by cell, with a number or a table of the same shape");
        }
        return left.combine(right, operator);
    }

    private MatlabMatrix primary(boolean inTable) {
        int line = tokens.line();
        if (tokens.kind() == MatlabTokens.Kind.NUMBER) {
            return MatlabMatrix.row(
                    line, Double.parseDouble(tokens.next().replace('d', 'e').replace('D', 'e')));
        }
        if (tokens.take("[")) {
            return table();
        }
        if (tokens.is("(")) {
            return bracketed();
        }
        String name = path();
        MatlabMatrix value = variables.get(name);
        if (value != null && tokens.is("(") && !(inTable && tokens.spaceBefore())) {
            int[][] where = subscripts(value);
            return value.part(where[0], where[1]);
        }
        if (value != null) {
            return value;
        }
        DoubleUnaryOperator function = FUNCTIONS.get(name);
        if (function != null) {
            return bracketed().map(function);
        }
        Double constant = CONSTANTS.get(name);
        if (constant == null) {
            throw tokens.fault(
                    line, FaultList.quote(name) + " is not a known value or function; the file is read, never run");
        }
        return MatlabMatrix.row(line, constant);
    }

    private MatlabMatrix bracketed() {
        tokens.expect("(");
        MatlabMatrix value = expression();
        tokens.expect(")");
        return value;
    }

    private MatlabMatrix table() {
        List<double[]> rows = new ArrayList<>();
        IntStream.Builder lines = IntStream.builder();
        while (!tokens.take("]")) {
            if (tokens.take(";") || tokens.take("\n")) {
                continue;
            }
            int line = tokens.line();
            double[] row = tableRow();
            if (!rows.isEmpty() && row.length != rows.get(0).length) {
                throw tokens.fault(
                        line, "this row has " + row.length + " cells, and the table's first has " + rows.get(0).length);
            }
            rows.add(row);
            lines.add(line);
        }
        return new MatlabMatrix(rows.toArray(double[][]::new), lines.build().toArray());
    }

    private double[] tableRow() {
        List<Double> cells = new ArrayList<>();
        boolean separated = true;
        while (!tokens.is(";") && !tokens.is("\n") && !tokens.is("]")) {
            if (!separated && !tokens.spaceBefore()) {
                throw tokens.unexpected();
            }
            MatlabMatrix cell = sum(true);
            if (!cell.isScalar()) {
                throw tokens.fault("a cell must be one number, not a table");
            }
            cells.add(cell.at(0, 0));
            separated = tokens.take(",");
        }
        return cells.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
