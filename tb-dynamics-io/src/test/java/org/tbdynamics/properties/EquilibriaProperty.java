package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.require;
import static org.tbdynamics.properties.Disagreement.requireClose;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.equilibrium.Stability;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;
import org.tbdynamics.simulation.Dynamics;

/**
 * Each equilibrium is one, and is of the kind stated. A stable one is where a nearby run settles, and wherever a run
 * settles with infection is listed.
 */
final class EquilibriaProperty implements Property<EquilibriaProperty.Answer> {
    private static final double SAME_POINT = 1e-6;
    private static final double DISPLACEMENT = 1e-5;
    private static final double MAX_RUN_LENGTH = 1e6;
    private static final double SETTLING_TIME = 2000;

    record Point(Equilibrium.Kind kind, Stability stability, Map<String, Double> state) {}

    record Answer(boolean exhaustive, List<Point> points) {
        boolean lists(Map<String, Double> state) {
            return points.stream().anyMatch(point -> Spelling.distance(point.state, state) < SAME_POINT);
        }
    }

    static Equilibria equilibria(Spelling spelling) {
        return spelling.shared(Equilibria.class, Equilibria::of);
    }

    /** Requires that nothing but a tally is negative or changes. */
    static void requireEquilibrium(Spelling spelling, State state) {
        Model model = state.model();
        double[] rates = Dynamics.of(model).derivatives(state);
        spelling.readWithoutTallies(model.state(0, rates))
                .forEach((name, rate) -> requireClose(
                        "at an equilibrium, the derivative of " + name, rate * spelling.time(1), 0, 0, 1e-8));
        require(
                spelling.readWithoutTallies(state).values().stream().allMatch(value -> value >= 0),
                "%s is negative",
                state);
    }

    /** Returns the natural time in which the slowest departure from an equilibrium changes by a factor of e. */
    static double relaxationTime(Spelling spelling, Equilibrium equilibrium) {
        return 1 / Math.abs(equilibrium.eigenvalues().get(0).getReal() * spelling.time(1));
    }

    @Override
    public Answer answer(Spelling spelling) {
        Equilibria equilibria = equilibria(spelling);
        return new Answer(
                equilibria.isExhaustive(),
                equilibria.all().stream()
                        .map(point ->
                                new Point(point.kind(), point.stability(), spelling.readWithoutTallies(point.state())))
                        .toList());
    }

    @Override
    public void checkAgreement(Spelling spelling, Answer answer) {
        for (Equilibrium point : equilibria(spelling).all()) {
            requireEquilibrium(spelling, point.state());
            boolean uninfected =
                    point.kind() == Equilibrium.Kind.DISEASE_FREE || point.kind() == Equilibrium.Kind.EXTINCT;
            require(uninfected == (spelling.infected(point.state()) == 0), "the kind is wrong in %s", point);
            if (point.isStable()) {
                requireAttraction(spelling, point);
            }
        }
        if (spelling.isPlain()) {
            settledWithInfection(spelling)
                    .ifPresent(settled ->
                            require(answer.lists(settled), "a run settles at %s, which is not in %s", settled, answer));
        }
    }

    /** Returns where a run from the initial state settles, if it does so with infection. */
    private static Optional<Map<String, Double>> settledWithInfection(Spelling spelling) {
        State middle = spelling.longRun(spelling.model().initialState().toArray(), SETTLING_TIME)
                .finalState();
        State end = spelling.longRun(middle.toArray(), SETTLING_TIME).finalState();
        return spelling.infected(end) > 1e-5 && spelling.distance(end, middle) < 1e-8
                ? Optional.of(spelling.readWithoutTallies(end))
                : Optional.empty();
    }

    /** The run starts on the way to the initial state, so that it has the same conserved totals. */
    private static void requireAttraction(Spelling spelling, Equilibrium point) {
        double[] start = point.state().toArray();
        double[] initial = spelling.model().initialState().toArray();
        List<String> names = spelling.model().compartments();
        Arrays.setAll(
                start,
                i -> spelling.stock(names.get(i)).role() == Blueprint.Role.TALLY
                        ? 0
                        : start[i] + DISPLACEMENT * (initial[i] - start[i]));
        // A chain of n equal rates takes n relaxation times to pass a departure along.
        double length = (10 + start.length) * relaxationTime(spelling, point);
        if (length < MAX_RUN_LENGTH) {
            State end = spelling.longRun(start, length).finalState();
            require(
                    spelling.distance(end, point.state()) < 0.05 * DISPLACEMENT,
                    "a run from near %s ends at %s",
                    point,
                    end);
        }
    }

    @Override
    public void checkEquivalence(Answer rewritten, Answer plain) {
        requireListed(plain, rewritten);
        requireListed(rewritten, plain);
    }

    /** A marginal point may be any of a continuum, and a search that is not exhaustive may miss an unstable one. */
    private static void requireListed(Answer source, Answer other) {
        for (Point point : source.points) {
            List<Point> matches = other.points.stream()
                    .filter(match ->
                            Spelling.distance(match.state, point.state) < SAME_POINT && match.kind == point.kind)
                    .toList();
            boolean excused = point.stability == Stability.MARGINAL
                    || matches.isEmpty() && point.stability == Stability.UNSTABLE && !other.exhaustive;
            require(
                    excused || matches.stream().anyMatch(match -> match.stability == point.stability),
                    "%s is not in %s",
                    point,
                    other);
        }
    }
}
