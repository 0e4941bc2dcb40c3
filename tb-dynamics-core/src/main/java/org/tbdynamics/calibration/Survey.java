package org.tbdynamics.calibration;

import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** A point close to the crest of a ridge, along the principal axes, with the curvature there. */
record Survey(Nuts.Point point, DMatrixRMaj curvature) {
    /** The most curvatures that are computed for one point. */
    private static final int MAX_STEPS = 5;

    /** A point is close if it is within this many standard deviations of the crest for each narrow axis. */
    private static final double CLOSE = 2;

    /**
     * Moves the narrow coordinates of a position towards the crest until they are close to it. Returns nothing if the
     * model fails, or the steps do not get there.
     *
     * @param offset where the point is aimed, from the crest, in the narrow coordinates
     */
    static Optional<Survey> near(PrincipalAxes axes, double[] start, int wide, double[] offset) {
        double[] position = start;
        for (int step = 0; step < MAX_STEPS; step++) {
            Nuts.Point point = new Nuts.Point(axes, position);
            Optional<DMatrixRMaj> curvature = Double.isFinite(point.log) ? axes.curvature(position) : Optional.empty();
            Optional<Crest> crest = curvature.flatMap(matrix -> Crest.of(point, matrix, wide));
            if (crest.isEmpty()) {
                break;
            }
            if (crest.get().distance() <= CLOSE * Math.sqrt(position.length - wide)) {
                return Optional.of(new Survey(point, curvature.orElseThrow()));
            }
            position = position.clone();
            for (int i = wide; i < position.length; i++) {
                position[i] = crest.get().heights()[i - wide] + offset[i];
            }
        }
        return Optional.empty();
    }
}
