package org.tbdynamics.reproduction;

final class BareMatrices {
    private BareMatrices() {}

    static NextGeneration analysis(double[][] f, double[][] v) {
        throw new UnsupportedOperationException();
    }
}
