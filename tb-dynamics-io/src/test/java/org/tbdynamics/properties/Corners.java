package org.tbdynamics.properties;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.State;

/** Starting states at the corners of the region of a proof, with the conserved totals of the initial state. */
final class Corners {
    /** How far a compartment goes where nothing bounds it, in natural units. */
    private static final double MAX_VALUE = 3;

    private static final double SLACK = 1e-6;

    private final Spelling spelling;
    private final Model model;
    /** Each is at most zero in the region. */
    private final List<Expression> excesses = new ArrayList<>();

    Corners(Spelling spelling, List<Expression> region) {
        this.spelling = spelling;
        this.model = spelling.model();
        for (Expression bound : region) {
            String text = bound.toString();
            String[] sides = text.split("[<>=]=?");
            if (!text.contains(">")) {
                excesses.add(excess(sides[0], sides[1]));
            }
            if (!text.contains("<")) {
                excesses.add(excess(sides[1], sides[0]));
            }
        }
    }

    private static Expression excess(String lesser, String greater) {
        return Expression.parse("(%s) - (%s)".formatted(lesser, greater));
    }

    /** Returns whether a state is in the region, or would be after a tiny change to each compartment. */
    boolean contains(State state) {
        double[] values = state.toArray();
        double[] scales = spelling.scales();
        return excesses.stream().allMatch(excess -> {
            double beyond = state.value(excess);
            return beyond <= 0
                    || beyond
                            <= SLACK
                                    * IntStream.range(0, values.length)
                                            .mapToDouble(
                                                    i -> Math.abs(derivative(excess, values, i, scales[i])) * scales[i])
                                            .sum();
        });
    }

    /** Fills the compartments in a random order, each as far as the bounds and its conserved total allow. */
    double[] draw(Random random) {
        List<String> names = model.compartments();
        double[] scales = spelling.scales();
        double[] initial = model.initialState().toArray();
        Map<String, Double> remaining = new HashMap<>();
        IntStream.range(0, initial.length).forEach(i -> remaining.merge(part(names.get(i)), initial[i], Double::sum));
        remaining.remove("");
        List<Integer> order =
                new ArrayList<>(IntStream.range(0, initial.length).boxed().toList());
        Collections.shuffle(order, random);
        double[] corner = new double[initial.length];
        for (int i : order) {
            String part = part(names.get(i));
            double room = remaining.getOrDefault(part, MAX_VALUE * scales[i]);
            for (Expression excess : excesses) {
                double derivative = derivative(excess, corner, i, scales[i]);
                if (derivative > 0) {
                    room = Math.min(room, -model.state(0, corner).value(excess) / derivative);
                }
            }
            corner[i] = Math.max(0, room);
            remaining.computeIfPresent(part, (key, total) -> total - corner[i]);
        }
        // What the bounds left no room for goes back in the proportions of the initial state.
        double[] even = interior();
        Map<String, Double> totals = new HashMap<>();
        IntStream.range(0, even.length).forEach(i -> totals.merge(part(names.get(i)), even[i], Double::sum));
        Arrays.setAll(corner, i -> {
            String part = part(names.get(i));
            return corner[i] + Math.max(0, remaining.getOrDefault(part, 0.0)) * even[i] / totals.get(part);
        });
        return corner;
    }

    /** Returns a state with something in every compartment, and the conserved totals of the initial state. */
    double[] interior() {
        List<String> names = model.compartments();
        double[] initial = model.initialState().toArray();
        double[] state = spelling.scales();
        Arrays.setAll(
                state,
                i -> part(names.get(i)).isEmpty()
                        ? state[i] / state.length
                        : IntStream.range(0, state.length)
                                .filter(j -> part(names.get(j)).equals(part(names.get(i))))
                                .mapToDouble(j -> initial[j])
                                .average()
                                .orElseThrow());
        return state;
    }

    /** Returns the name of the conserved total that holds a compartment, or nothing. */
    private String part(String compartment) {
        String part = spelling.stock(compartment).closedPart();
        return part.isEmpty() ? "" : part + model.strataOf(compartment);
    }

    /** The bounds are linear, so a difference is exact. */
    private double derivative(Expression excess, double[] state, int index, double step) {
        double[] moved = state.clone();
        moved[index] += step;
        return (model.state(0, moved).value(excess) - model.state(0, state).value(excess)) / step;
    }
}
