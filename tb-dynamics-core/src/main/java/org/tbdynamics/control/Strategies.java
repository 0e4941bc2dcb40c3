package org.tbdynamics.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Batch;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.model.Model;
import org.tbdynamics.scenario.Comparison;
import org.tbdynamics.scenario.Count;
import org.tbdynamics.scenario.Scenario;

/**
 * Solves a control problem for every combination of its controls, and compares what the policies avert and cost. A
 * control that is not in use keeps the value that the model gives it, even outside its bounds. One with equal bounds
 * is fixed in every strategy. Immutable.
 */
public final class Strategies {
    private static final int MAX_CONTROLS = 8;

    /** Two searches that spend one budget, or meet one target, agree on it only to within this fraction. */
    private static final double TIE = 4e-4;

    private final OptimalControl setUp;
    private final Problem problem;
    private final Comparison comparison;
    private final Execution execution;

    private Strategies(OptimalControl setUp, Problem problem, Comparison comparison, Execution execution) {
        this.setUp = setUp;
        this.problem = problem;
        this.comparison = comparison;
        this.execution = execution;
    }

    /**
     * Takes the controls, the objective, the limits and the horizon from a problem.
     *
     * @throws TbDynamicsException if the problem is incomplete, or does not have from 1 to 8 controls that can vary,
     *     or one of those follows a table in the model
     */
    public static Strategies of(OptimalControl problem) {
        Problem checked = problem.checked();
        Model baseline = checked.model();
        for (Problem.Control control : checked.controls()) {
            if (!control.isFixed() && problem.replacesTable(control.name())) {
                throw Exceptions.notApplicable("'" + control.name() + "' follows a table in the model, so it has no one"
                        + " value for the strategies that do not use it; give it one, or add a new parameter to it"
                        + " and control that");
            }
            baseline = control.isFixed() ? baseline.with(control.name(), control.lower()) : baseline;
        }
        int count = choices(checked).size();
        if (count == 0) {
            throw new TbDynamicsException("every control has equal bounds, so there are no strategies to compare");
        }
        if (count > MAX_CONTROLS) {
            throw Exceptions.limitExceeded(
                    "strategies combine at most " + MAX_CONTROLS + " controls, and this problem has " + count);
        }
        return new Strategies(
                problem, checked, problem.overHorizon(Comparison.of(baseline).tiesWithin(TIE)), Execution.allCores());
    }

    /** Adds a cost in money for each unit of time: an expression, which may use the controls and the weights. */
    public Strategies cost(String perUnitTime) {
        return with(comparison.cost(setUp.weighted(perUnitTime).toString()));
    }

    /** Adds a cost for each person whom a flow moves. */
    public Strategies costPer(String flow, double amount) {
        return with(comparison.costPer(flow, amount));
    }

    /** Names the flows of a count, instead of inferring them. */
    public Strategies counting(Count count, String flow, String... others) {
        return with(comparison.counting(count, flow, others));
    }

    /** Discounts the costs, and the cases that they are set against, at a yearly rate. The objective stays as it is. */
    public Strategies discount(double rate) {
        return with(comparison.discount(rate));
    }

    /** Sets the threads, progress and cancellation. By default the strategies are solved on all cores. */
    public Strategies execution(Execution how) {
        return new Strategies(setUp, problem, comparison, Objects.requireNonNull(how));
    }

    /**
     * Solves and compares the strategies. One that cannot keep the limits is listed as infeasible.
     *
     * @throws InfeasibleException if none can
     * @throws TbDynamicsException if the search fails for a strategy, or the costs or the cases cannot be counted
     */
    public StrategyTable run() {
        // What cannot be counted is refused before the long part.
        String baseline = comparison.run().baseline().name();
        List<String> choices = choices(problem);
        List<List<String>> combinations = IntStream.range(0, 1 << choices.size())
                .mapToObj(bits -> BitSet.valueOf(new long[] {bits}).stream().toArray())
                .sorted(Comparator.<int[]>comparingInt(used -> used.length).thenComparing(Arrays::compare))
                .map(used -> Arrays.stream(used).mapToObj(choices::get).toList())
                .toList();
        List<StrategyTable.Row> rows = Batch.map(execution, combinations.size(), k -> {
            List<String> used = combinations.get(k);
            return solve(used.isEmpty() ? baseline : String.join(" + ", used), used);
        });
        if (rows.stream().allMatch(row -> row.policy() == null)) {
            throw new InfeasibleException("no strategy keeps the limits; with every control, "
                    + rows.get(rows.size() - 1).shortfall());
        }
        List<Scenario> scenarios = new ArrayList<>();
        for (StrategyTable.Row row : rows) {
            Policy policy = row.policy();
            if (policy != null && !row.controls().isEmpty()) {
                // A control that stays idle is left out, so that it averts exactly nothing.
                scenarios.add(policy.scenario(row.name(), Lists.filter(row.controls(), name -> moves(policy, name))));
            }
        }
        return new StrategyTable(
                problem,
                rows,
                comparison.with(scenarios.toArray(Scenario[]::new)).run());
    }

    private boolean moves(Policy policy, String control) {
        double idle = problem.model().parameter(control).value();
        return Arrays.stream(policy.control(control).values()).anyMatch(value -> value != idle);
    }

    private StrategyTable.Row solve(String name, List<String> used) {
        Problem restricted = problem.with(Lists.map(problem.controls(), control -> {
            double idle = problem.model().parameter(control.name()).value();
            return control.isFixed() || used.contains(control.name())
                    ? control
                    : new Problem.Control(control.name(), idle, idle);
        }));
        try {
            return new StrategyTable.Row(name, used, setUp.solve(restricted), "");
        } catch (InfeasibleException e) {
            return new StrategyTable.Row(name, used, null, e.getMessage());
        } catch (TbDynamicsException e) {
            throw new TbDynamicsException(e.reason(), "in the strategy '" + name + "', " + e.getMessage(), e);
        }
    }

    private static List<String> choices(Problem problem) {
        return problem.controls().stream()
                .filter(control -> !control.isFixed())
                .map(Problem.Control::name)
                .toList();
    }

    private Strategies with(Comparison changed) {
        return new Strategies(setUp, problem, changed, execution);
    }
}
