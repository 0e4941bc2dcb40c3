package org.tbdynamics.reproduction;

final class Invasion {
    private Invasion() {}

    static double number(NextGeneration analysis, String compartment) {
        throw new UnsupportedOperationException();
    }
}
