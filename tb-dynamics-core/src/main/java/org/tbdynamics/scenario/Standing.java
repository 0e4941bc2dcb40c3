package org.tbdynamics.scenario;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.function.IntFunction;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.ResultTable;

/**
 * A strategy's place on the cost-effectiveness frontier, by discounted cost and discounted cases.
 *
 * @param incrementalRatio for an efficient strategy, its extra cost for each further case averted beside the next
 *     cheaper efficient one; empty for the cheapest, and for those that are dominated
 */
public record Standing(String name, double cost, double casesAverted, Status status, OptionalDouble incrementalRatio) {
    /** Whether any budget would make a strategy the best. */
    public enum Status {
        /** On the cost-effectiveness frontier. */
        EFFICIENT,
        /** Another costs no more and averts no fewer. */
        DOMINATED,
        /** A mix of two others costs no more and averts more. */
        EXTENDEDLY_DOMINATED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    /**
     * Ranks strategies, of which the first is the baseline, by any loss of health in place of the cases. Extra costs or
     * effects that are within a fraction of each other are tied.
     */
    static List<Standing> rank(List<String> names, double[] costs, double[] losses, double fraction) {
        IntFunction<Standing> exact = s ->
                new Standing(names.get(s), costs[s], losses[0] - losses[s], Status.EFFICIENT, OptionalDouble.empty());
        double[] tiedCosts = tied(costs, fraction);
        double[] tiedLosses = tied(losses, fraction);
        List<Standing> rounded = Lists.tabulate(
                names.size(),
                s -> new Standing(
                        names.get(s),
                        tiedCosts[s],
                        losses[0] - tiedLosses[s],
                        Status.EFFICIENT,
                        OptionalDouble.empty()));
        List<Standing> ranked = new ArrayList<>();
        Standing cheaper = null;
        for (Standing placed : rank(rounded, Projection.NOISE * losses[0])) {
            Standing own = exact.apply(names.indexOf(placed.name));
            boolean efficient = placed.status == Status.EFFICIENT;
            ranked.add(own.as(
                    placed.status,
                    efficient && cheaper != null ? OptionalDouble.of(own.ratioTo(cheaper)) : OptionalDouble.empty()));
            cheaper = efficient ? own : cheaper;
        }
        return List.copyOf(ranked);
    }

    /** Replaces each value by an earlier one that is as far from the first of all, within a fraction. */
    private static double[] tied(double[] values, double fraction) {
        double[] tied = values.clone();
        for (int i = 1; i < tied.length; i++) {
            double value = values[i];
            tied[i] = Arrays.stream(tied, 0, i)
                    .filter(other -> Math.abs(other - value) <= fraction * Math.abs(value - values[0]))
                    .findFirst()
                    .orElse(value);
        }
        return tied;
    }

    /** Ranks strategies from the cheapest up. Effects that differ by no more than the noise count as equal. */
    static List<Standing> rank(List<Standing> strategies, double noise) {
        double costNoise = Projection.NOISE
                * strategies.stream()
                        .mapToDouble(strategy -> Math.abs(strategy.cost))
                        .max()
                        .orElse(0);
        List<Standing> ranked = new ArrayList<>(strategies.stream()
                .sorted(Comparator.comparingDouble(Standing::cost))
                .toList());
        // The efficient strategies so far, the dearest on top.
        Deque<Integer> frontier = new ArrayDeque<>();
        for (int i = 0; i < ranked.size(); i++) {
            Standing next = ranked.get(i);
            boolean beaten =
                    ranked.subList(0, i).stream().anyMatch(cheaper -> cheaper.casesAverted >= next.casesAverted - noise)
                            || strategies.stream()
                                    .anyMatch(other -> other.cost <= next.cost + costNoise
                                            && other.casesAverted > next.casesAverted + noise);
            if (beaten) {
                ranked.set(i, next.as(Status.DOMINATED, OptionalDouble.empty()));
                continue;
            }
            while (frontier.size() > 1
                    && ranked.get(frontier.element()).incrementalRatio.orElseThrow()
                            > next.ratioTo(ranked.get(frontier.element()))) {
                int passed = frontier.pop();
                ranked.set(passed, ranked.get(passed).as(Status.EXTENDEDLY_DOMINATED, OptionalDouble.empty()));
            }
            OptionalDouble ratio = frontier.isEmpty()
                    ? OptionalDouble.empty()
                    : OptionalDouble.of(next.ratioTo(ranked.get(frontier.element())));
            ranked.set(i, next.as(Status.EFFICIENT, ratio));
            frontier.push(i);
        }
        return List.copyOf(ranked);
    }

    /** Returns the ranking as a table, whose heading says which effect was averted. */
    static ResultTable table(Effect effect, List<String> names, double[] costs, double[] losses, double fraction) {
        return new ResultTable(
                List.of("scenario", "cost", effect.heading() + "Averted", "status", "incrementalRatio"),
                Lists.map(
                        rank(names, costs, losses, fraction),
                        row -> List.<Object>of(
                                row.name,
                                row.cost,
                                row.casesAverted,
                                row.status.toString(),
                                row.incrementalRatio.orElse(Double.NaN))));
    }

    private Standing as(Status newStatus, OptionalDouble ratio) {
        return new Standing(name, cost, casesAverted, newStatus, ratio);
    }

    private double ratioTo(Standing cheaper) {
        return (cost - cheaper.cost) / (casesAverted - cheaper.casesAverted);
    }
}
