package org.tbdynamics.scenario;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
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

    /** Ranks strategies, of which the first is the baseline, by any loss of health in place of the cases. */
    static List<Standing> rank(List<String> names, double[] costs, double[] losses) {
        return rank(
                Lists.tabulate(
                        names.size(),
                        s -> new Standing(
                                names.get(s),
                                costs[s],
                                losses[0] - losses[s],
                                Status.EFFICIENT,
                                OptionalDouble.empty())),
                Projection.NOISE * losses[0]);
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
    static ResultTable table(Effect effect, List<String> names, double[] costs, double[] losses) {
        return new ResultTable(
                List.of("scenario", "cost", effect.heading() + "Averted", "status", "incrementalRatio"),
                Lists.map(
                        rank(names, costs, losses),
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
