package org.tbdynamics.internal.math.linear;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.tbdynamics.internal.math.graph.Digraph;

/**
 * Solves with a sparse matrix in block triangular order, where only the diagonal blocks are factored. A sparse
 * right-hand side costs as much as the blocks that it reaches. The order is kept from one matrix to the next while it
 * fits.
 */
final class BlockTriangularLu extends Lu {
    /** The steps of blocks up to this size are listed. */
    private static final int SMALL = 12;

    /** A right-hand side with an entry for every so many blocks reaches too many of them to be worth following. */
    private static final int WIDE = 16;

    private final Entries[] columns;

    /** Of each column, the entries below its diagonal block. */
    private final Entries[] below;

    private final int[] blockOf;
    private final int[] placeInBlock;
    private final double[] work;
    private final double[] part;
    private final BitSet pending = new BitSet();
    private final Substitutions steps = new Substitutions();

    /** Where the steps of each block start. One that is not listed has none. */
    private final int[] firstStep;

    private int[][] blocks = {};
    private Lu[] factors = {};

    BlockTriangularLu(int size) {
        columns = Entries.many(size);
        below = Entries.many(size);
        blockOf = new int[size];
        placeInBlock = new int[size];
        firstStep = new int[size + 1];
        work = new double[size];
        part = new double[size];
    }

    @Override
    public void clear() {
        Entries.clear(columns);
    }

    @Override
    public void set(int row, int column, double value) {
        if (value != 0) {
            columns[column].add(row, value);
        }
    }

    @Override
    public boolean factor() {
        if (blocks.length == 0 || !isTriangular()) {
            order();
        }
        Entries.clear(below);
        steps.clear();
        for (int block = 0; block < blocks.length; block++) {
            factors[block].clear();
            for (int column : blocks[block]) {
                Entries line = columns[column];
                for (int entry = 0; entry < line.size; entry++) {
                    int row = line.indices[entry];
                    if (blockOf[row] == block) {
                        factors[block].set(placeInBlock[row], placeInBlock[column], line.values[entry]);
                    } else {
                        below[column].add(row, line.values[entry]);
                    }
                }
            }
            if (!factors[block].factor()) {
                return false;
            }
            listSteps(block);
        }
        return true;
    }

    private void listSteps(int block) {
        int[] members = blocks[block];
        if (members.length <= SMALL && factors[block] instanceof DenseLu small && small.list(members, steps)) {
            for (int column : members) {
                for (int entry = 0; entry < below[column].size; entry++) {
                    steps.add(below[column].indices[entry], column, below[column].values[entry]);
                }
            }
        }
        firstStep[block + 1] = steps.size();
    }

    @Override
    public void solve(double[] vector) {
        int taken = 0;
        for (int block = 0; block < blocks.length; block++) {
            if (firstStep[block] == firstStep[block + 1]) {
                steps.apply(vector, taken, firstStep[block]);
                taken = firstStep[block];
                solveBlock(block, vector);
            }
        }
        steps.apply(vector, taken, steps.size());
    }

    /** Solves for a sparse right-hand side, and gives the entries of the solution that are not zero. */
    void solve(Entries rightSide, Entries solution) {
        solution.size = 0;
        rightSide.addTo(work, 1);
        if (WIDE * rightSide.size >= blocks.length) {
            solve(work);
            for (int i = 0; i < work.length; i++) {
                if (work[i] != 0) {
                    solution.add(i, work[i]);
                    work[i] = 0;
                }
            }
            return;
        }
        await(rightSide);
        for (int block = pending.nextSetBit(0); block >= 0; block = pending.nextSetBit(block + 1)) {
            solveBlock(block, work);
            for (int member : blocks[block]) {
                if (work[member] != 0) {
                    solution.add(member, work[member]);
                    await(below[member]);
                    work[member] = 0;
                }
            }
        }
        pending.clear();
    }

    private void await(Entries line) {
        for (int entry = 0; entry < line.size; entry++) {
            pending.set(blockOf[line.indices[entry]]);
        }
    }

    private void solveBlock(int block, double[] vector) {
        if (firstStep[block] < firstStep[block + 1]) {
            steps.apply(vector, firstStep[block], firstStep[block + 1]);
            return;
        }
        int[] members = blocks[block];
        for (int k = 0; k < members.length; k++) {
            part[k] = vector[members[k]];
        }
        factors[block].solve(part);
        for (int k = 0; k < members.length; k++) {
            vector[members[k]] = part[k];
            below[members[k]].addTo(vector, -part[k]);
        }
    }

    private boolean isTriangular() {
        for (int column = 0; column < columns.length; column++) {
            Entries line = columns[column];
            for (int entry = 0; entry < line.size; entry++) {
                if (blockOf[line.indices[entry]] < blockOf[column]) {
                    return false;
                }
            }
        }
        return true;
    }

    private void order() {
        List<int[]> components = Digraph.of(
                        columns.length, column -> Arrays.copyOf(columns[column].indices, columns[column].size))
                .components();
        blocks = new int[components.size()][];
        factors = new Lu[blocks.length];
        for (int block = 0; block < blocks.length; block++) {
            int[] members = components.get(blocks.length - 1 - block);
            int entries = 0;
            for (int k = 0; k < members.length; k++) {
                blockOf[members[k]] = block;
                placeInBlock[members[k]] = k;
                entries += columns[members[k]].size;
            }
            boolean dense = isDense(members.length, entries);
            blocks[block] = dense ? members : banded(members);
            factors[block] = dense ? new DenseLu(members.length) : Lu.of(members.length, entries);
        }
    }

    /** Renumbers a large block so that its factors gain few entries. */
    private int[] banded(int[] members) {
        Digraph within = Digraph.of(members.length, k -> {
            Entries line = columns[members[k]];
            return Arrays.stream(line.indices, 0, line.size)
                    .filter(row -> Arrays.binarySearch(members, row) >= 0)
                    .map(row -> placeInBlock[row])
                    .toArray();
        });
        int[] ordered = Arrays.stream(BandOrder.of(within, members.length))
                .map(k -> members[k])
                .toArray();
        for (int k = 0; k < ordered.length; k++) {
            placeInBlock[ordered[k]] = k;
        }
        return ordered;
    }
}
