package org.commonwatt.mechanism;

/** Plain arithmetic in a fixed order. The JDK's streams compensate their sums in ways that differ by version. */
final class Vectors {
    private Vectors() {}

    static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int i = 0; i < one.length; i++) {
            sum += one[i] * other[i];
        }
        return sum;
    }

    static void addScaled(double[] target, double scale, double[] values) {
        for (int i = 0; i < target.length; i++) {
            target[i] += scale * values[i];
        }
    }

    static double largestMagnitude(double[] values) {
        double largest = 0;
        for (double value : values) {
            largest = Math.max(largest, Math.abs(value));
        }
        return largest;
    }

    /** Solves a positive definite system, given by its lower triangle, by Cholesky's method. Overwrites the matrix. */
    static double[] solve(double[][] matrix, double[] right) {
        double[] x = right.clone();
        for (int r = 0; r < x.length; r++) {
            double diagonal = matrix[r][r];
            for (int c = 0; c <= r; c++) {
                double rest = matrix[r][c];
                for (int k = 0; k < c; k++) {
                    rest -= matrix[r][k] * matrix[c][k];
                }
                matrix[r][c] = c < r ? rest / matrix[c][c] : Math.sqrt(Math.max(rest, 1e-15 * diagonal));
                x[r] = c < r ? x[r] - matrix[r][c] * x[c] : x[r] / matrix[r][r];
            }
        }
        for (int r = x.length - 1; r >= 0; r--) {
            x[r] /= matrix[r][r];
            for (int c = 0; c < r; c++) {
                x[c] -= matrix[r][c] * x[r];
            }
        }
        return x;
    }
}
