package org.tbdynamics.internal.compiler.codegen;

import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Nodes that are computed together by a loop, between two generated methods. */
interface ArrayLoop {
    /** Returns the nodes that must be in the scratch array beforehand. */
    int[] inputs();

    /** Returns the nodes that the loop computes. They get consecutive places in the scratch array. */
    int[] results();

    /** Returns the outputs of the kernel that the loop writes itself. */
    default IntStream outputs() {
        return IntStream.empty();
    }

    /** Returns how many places at the start of the scratch array the loop overwrites as it works. */
    default int workspace() {
        return 0;
    }

    /** Returns the loop, given the place in the scratch array of each input and result. */
    Kernel kernel(IntUnaryOperator place);
}
