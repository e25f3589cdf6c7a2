package org.commonwatt.grid.internal;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** A value of a MATLAB file, with the line on which each row was written. A scalar is 1 by 1. */
final class MatlabMatrix {
    private final double[][] cells;
    private final int[] lines;

    MatlabMatrix(double[][] cells, int[] lines) {
        this.cells = cells;
        this.lines = lines;
    }

    static MatlabMatrix row(int line, double... values) {
        return new MatlabMatrix(new double[][] {values}, new int[] {line});
    }

    int rows() {
        return cells.length;
    }

    int columns() {
        return cells.length == 0 ? 0 : cells[0].length;
    }

    boolean isScalar() {
        return rows() == 1 && columns() == 1;
    }

    /** Whether it is a scalar or has this shape. */
    boolean fits(int rows, int columns) {
        return isScalar() || (rows() == rows && columns() == columns);
    }

    /** A scalar has its value everywhere. */
    double at(int row, int column) {
        return isScalar() ? cells[0][0] : cells[row][column];
    }

    int line(int row) {
        return lines[row];
    }

    double[] values() {
        return Arrays.stream(cells).flatMapToDouble(Arrays::stream).toArray();
    }

    MatlabMatrix map(DoubleUnaryOperator function) {
        return combine(this, (a, b) -> function.applyAsDouble(a));
    }

    MatlabMatrix combine(MatlabMatrix other, DoubleBinaryOperator operator) {
        MatlabMatrix shape = isScalar() ? other : this;
        double[][] result = new double[shape.rows()][shape.columns()];
        for (int r = 0; r < result.length; r++) {
            for (int c = 0; c < result[r].length; c++) {
                result[r][c] = operator.applyAsDouble(at(r, c), other.at(r, c));
            }
        }
        return new MatlabMatrix(result, shape.lines);
    }

    MatlabMatrix part(int[] rows, int[] columns) {
        return new MatlabMatrix(
                Arrays.stream(rows)
                        .mapToObj(r -> Arrays.stream(columns)
                                .mapToDouble(c -> cells[r][c])
                                .toArray())
                        .toArray(double[][]::new),
                Arrays.stream(rows).map(r -> lines[r]).toArray());
    }

    MatlabMatrix with(int[] rows, int[] columns, MatlabMatrix part) {
        MatlabMatrix copy = map(value -> value);
        for (int r = 0; r < rows.length; r++) {
            for (int c = 0; c < columns.length; c++) {
                copy.cells[rows[r]][columns[c]] = part.at(r, c);
            }
        }
        return copy;
    }
}
