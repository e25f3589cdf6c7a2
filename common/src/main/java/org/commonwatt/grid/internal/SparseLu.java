package org.commonwatt.grid.internal;

import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/** A square sparse matrix that is filled, factorised and solved with. EJML orders nothing, so the caller must. */
final class SparseLu {
    private final DMatrixSparseTriplet entries;
    private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver =
            LinearSolverFactory_DSCC.lu(FillReducing.NONE);

    SparseLu(int size, int maxEntries) {
        entries = new DMatrixSparseTriplet(size, size, maxEntries);
    }

    /** Each place may be set once. */
    void set(int row, int column, double value) {
        entries.addItem(row, column, value);
    }

    /** False if the matrix is singular. */
    boolean factorise() {
        return solver.setA(DConvertMatrixStruct.convert(
                entries, new DMatrixSparseCSC(entries.numRows, entries.numCols, entries.nz_length)));
    }

    double[] solve(double[] rightSide) {
        DMatrixRMaj solution = new DMatrixRMaj(rightSide.length, 1);
        solver.solve(DMatrixRMaj.wrap(rightSide.length, 1, rightSide), solution);
        return solution.data;
    }
}
