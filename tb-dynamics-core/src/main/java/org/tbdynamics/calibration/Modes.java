package org.tbdynamics.calibration;

import java.util.ArrayList;
import java.util.List;

/**
 * The distinct optima of a fit that may hold a part of its posterior, the best first: those that fit about as well as
 * the best, and those that fit worse but are so much wider that they weigh about as much.
 */
record Modes(List<PrincipalAxes> centres) {
    /** How far the logarithm of a rival's likelihood, or of its weight, may lie below the best optimum's. */
    private static final double RIVAL = 4;

    /** No width makes up for a log-likelihood that is this much lower. */
    private static final double HOPELESS = 30;

    /** Optima that are within this many standard deviations of each other are one. */
    private static final double SAME_OPTIMUM = 1;

    /** Returns the optima that may be modes. */
    static List<Objective.Point> candidates(Fit fit) {
        return fit.optima.stream()
                .filter(point -> point.cost - fit.best.cost <= HOPELESS)
                .toList();
    }

    static Modes of(Fit fit, PosteriorDensity density, Curvature curvature) {
        List<PrincipalAxes> centres = new ArrayList<>();
        double bestWeight = 0;
        for (Objective.Point point : candidates(fit)) {
            double[] position = density.position(point);
            if (centres.stream().allMatch(other -> other.distanceTo(position) > SAME_OPTIMUM)) {
                PrincipalAxes axes = new PrincipalAxes(density, curvature, position, density.precision(point));
                // Laplace's approximation. It fails on a bound, where the doubt is settled in favour of the best.
                double weight = axes.logVolume() - point.misfit;
                for (int i = 0; i < point.coordinates.length; i++) {
                    boolean excused = centres.isEmpty() && fit.objective.axis(i).isEnd(point.coordinates[i]);
                    weight -= excused ? 0 : position[i] * position[i] / 2;
                }
                bestWeight = centres.isEmpty() ? weight : bestWeight;
                if (point.cost - fit.best.cost <= RIVAL || bestWeight - weight <= RIVAL) {
                    centres.add(axes);
                }
            }
        }
        return new Modes(List.copyOf(centres));
    }

    /**
     * Returns how many modes had no chain and were reached by none, so that R-hat cannot tell of them. A mode is
     * reached if some draw lies no further from it than another does from the nearest mode that had a chain.
     */
    int missed(int chains, List<double[]> draws) {
        if (centres.size() <= chains) {
            return 0;
        }
        List<PrincipalAxes> started = centres.subList(0, chains);
        double reach = draws.stream()
                .mapToDouble(draw -> started.stream()
                        .mapToDouble(centre -> centre.distanceTo(draw))
                        .min()
                        .orElseThrow())
                .max()
                .orElseThrow();
        return (int) centres.stream()
                .skip(chains)
                .filter(centre -> draws.stream().allMatch(draw -> centre.distanceTo(draw) > reach))
                .count();
    }
}
