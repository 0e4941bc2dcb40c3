package org.tbdynamics.equilibrium;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.steadystate.search.LogNewtonSolver;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.internal.util.text.Numbers;

/** Builds a bifurcation diagram: it traces from seeds across the range, and from each branch point that it meets. */
final class DiagramBuilder {
    private static final int MAX_BRANCHES = 200;
    /** A seed this near to a traced curve lies on it. */
    private static final double ON_CURVE = 0.01;

    /** A branch from a degenerate point that spans less than this, relative to the parameter, is vertical. */
    private static final double MIN_WIDTH = 1e-10;

    /** The relative change of state in the first step from a branch point. */
    private static final double FIRST_STEP = 1e-4;

    /** A curve ends at a point that is within this fraction of its largest compartment. */
    private static final double SAME_STATE = 1e-3;

    private record Traced(PseudoArclengthCorrector curve, List<ContinuationPoint> curvePoints) {}

    private final OneParameterFamily family;
    private final List<Traced> traced = new ArrayList<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private final BifurcationLocator events;
    private boolean exhaustive = true;

    DiagramBuilder(OneParameterFamily family) {
        this.family = family;
        this.events = new BifurcationLocator(warnings::add);
    }

    BifurcationDiagram run() {
        Arrays.stream(family.samples()).forEach(this::seedAt);
        for (int i = 0; i < events.crossings.size() && i < MAX_BRANCHES; i++) {
            double value = events.crossings.get(i);
            DoubleStream.of(-0.05, 0.05)
                    .map(offset -> value + offset * family.scale(value))
                    .filter(near -> near > family.from && near < family.to)
                    .forEach(this::seedAt);
        }
        if (!exhaustive) {
            warnings.add("the search for equilibria was heuristic, so a branch that meets no other may be missing");
        }
        return new BifurcationDiagram(
                family, traced.stream().map(this::branch).toList(), events, List.copyOf(warnings));
    }

    private void seedAt(double value) {
        EquilibriumList equilibria = family.equilibria(value);
        exhaustive &= equilibria.isExhaustive();
        warnings.addAll(equilibria.warnings());
        for (Equilibrium point : equilibria.all()) {
            if (!point.isExtinct() && !isCovered(value, point.values)) {
                PseudoArclengthCorrector curve = new PseudoArclengthCorrector(family, value, point.values);
                if (!curve.isPinned() && new ContinuationPoint(value, curve.alongParameter(), point).neutral() > 0) {
                    warnings.add("equilibria that are not isolated were not followed");
                } else {
                    follow(curve, curve.correct(value, point.values, curve.alongParameter()), value, false);
                }
            }
        }
    }

    private void follow(
            PseudoArclengthCorrector curve, @Nullable ContinuationPoint seed, double near, boolean degenerate) {
        if (seed == null || traced.size() >= MAX_BRANCHES) {
            warnings.add("a branch near " + family.parameter + " = " + Numbers.brief(near) + " could not be followed");
            return;
        }
        if (isCovered(seed.parameter, seed.state)) {
            return;
        }
        int known = events.branchPoints.size();
        List<String> problems = new ArrayList<>();
        List<ContinuationPoint> steps = new BranchTracer(curve, problems::add).through(seed);
        if (degenerate
                && steps.stream()
                        .allMatch(curvePoint -> Math.abs(curvePoint.parameter - near) <= MIN_WIDTH * Math.abs(near))) {
            warnings.add("at " + family.parameter + " = " + Numbers.brief(near)
                    + " there is a continuum of equilibria, which was not followed");
            return;
        }
        warnings.addAll(problems);
        List<ContinuationPoint> curvePoints = events.markedAlong(curve, steps);
        traced.add(new Traced(curve, curvePoints));
        List.copyOf(events.branchPoints.subList(known, events.branchPoints.size()))
                .forEach(this::switchAt);
    }

    /** Switches branches: steps along the null vector, then corrects the parameter with the size of the step fixed. */
    private void switchAt(BranchPoint point) {
        double[] invasion = point.invasion;
        if (point.direction() == BranchPoint.Direction.NONE || invasion.length == 0) {
            return;
        }
        double[] base = point.equilibrium().values;
        double size = FIRST_STEP
                * IntStream.range(0, base.length)
                        .filter(i -> base[i] > 0 && invasion[i] != 0)
                        .mapToDouble(i -> base[i] / Math.abs(invasion[i]))
                        .min()
                        .orElse(Arrays.stream(base).max().orElseThrow());
        for (int attempt = 0; attempt < 8; attempt++) {
            double step = size * Math.pow(0.1, attempt);
            // The null vector is zero in compartments that fill only at second order, as by reinfection.
            double[] state = family.balance(point.parameter())
                    .filled(NumberArrays.tabulate(base.length, i -> base[i] + step * invasion[i]));
            PseudoArclengthCorrector curve = new PseudoArclengthCorrector(family, point.parameter(), state);
            double[] outward = DoubleStream.concat(
                            Arrays.stream(curve.occupied).mapToDouble(i -> base[i] == 0 && invasion[i] != 0 ? 1 : 0),
                            DoubleStream.of(0))
                    .toArray();
            ContinuationPoint seed = curve.correct(point.parameter(), state, outward);
            if (seed != null) {
                follow(curve, seed, point.parameter(), point.direction() == BranchPoint.Direction.DEGENERATE);
                return;
            }
        }
        if (Math.min(point.parameter() - family.from, family.to - point.parameter())
                > BranchTracer.SAME_PARAMETER * family.scale(point.parameter())) {
            warnings.add("the branch born at " + family.parameter + " = " + Numbers.brief(point.parameter())
                    + " could not be started");
        }
    }

    private boolean isCovered(double value, double[] state) {
        int[] occupied = LogNewtonSolver.occupied(state);
        return traced.stream()
                .filter(known -> Arrays.equals(known.curve.occupied, occupied))
                .anyMatch(known -> IntStream.range(0, known.curvePoints.size())
                        .anyMatch(i -> known.curve.distance(
                                        known.curvePoints.get(Math.max(0, i - 1)),
                                        known.curvePoints.get(i),
                                        value,
                                        state)
                                < ON_CURVE));
    }

    /** Adds the end points at which compartments are empty, which a curve in logarithms only tends to. */
    private Branch branch(Traced curve) {
        List<Equilibrium> points = new ArrayList<>();
        List<ContinuationPoint> curvePoints = curve.curvePoints;
        meeting(curvePoints.get(0)).ifPresent(points::add);
        curvePoints.forEach(curvePoint -> points.add(curvePoint.equilibrium));
        meeting(curvePoints.get(curvePoints.size() - 1)).ifPresent(points::add);
        boolean reverse = points.get(0).value(family.parameter)
                > points.get(points.size() - 1).value(family.parameter);
        if (reverse) {
            Collections.reverse(points);
        }
        return new Branch(family.parameter, curvePoints.get(curvePoints.size() / 2).equilibrium, points);
    }

    private Optional<Equilibrium> meeting(ContinuationPoint end) {
        double largest = Arrays.stream(end.state).max().orElseThrow();
        double allowed = BranchTracer.SAME_PARAMETER * Math.abs(end.parameter);
        // Where rounding stopped the curve early, the gap that is left is about its derivative by arclength.
        double gap = Math.max(
                allowed,
                Math.min(
                        2 * Math.abs(end.parameterDerivative()),
                        BranchTracer.NEARLY_VERTICAL * Math.abs(end.parameter)));
        Stream<Equilibrium> born = events.branchPoints.stream()
                .filter(point -> Math.abs(point.parameter() - end.parameter) <= gap)
                .map(BranchPoint::equilibrium);
        Stream<Equilibrium> atLimit = Stream.of(family.from, family.to)
                .filter(limit -> limit != end.parameter
                        && Math.abs(limit - end.parameter)
                                <= 2 * allowed + 10 * BranchTracer.MIN_GAP * family.scale(limit))
                .flatMap(limit -> family.equilibria(limit).all().stream());
        return Stream.concat(born, atLimit)
                .filter(point ->
                        LogNewtonSolver.occupied(point.values).length < LogNewtonSolver.occupied(end.state).length
                                && IntStream.range(0, end.state.length)
                                        .allMatch(i -> Math.abs(point.values[i] - end.state[i]) < SAME_STATE * largest))
                .findFirst();
    }
}
