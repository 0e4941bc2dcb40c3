package org.tbdynamics.scenario;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.Execution;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.model.ResultTable;
import org.tbdynamics.scenario.AllocationSearch.Found;
import org.tbdynamics.scenario.SpendingResponse.Programme;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Sensitivity;

/**
 * Divides a budget among programmes to minimise an outcome, as in {@code Allocation.of(model).spend("find", 0,
 * 100).spend("prevent", 0, 100).budget(100).minimize(Outcome.totalInto("I", 0, 15)).run()}.
 *
 * <p>A programme is a parameter that stands for money, and the model's rates say what that money buys. The search is
 * local, from several starts, so it does not prove that an optimum is global. Immutable.
 */
public final class Allocation {
    /** Sums of money that differ by this fraction are equal. */
    private static final double ROUNDING = 1e-12;

    private static final int USUAL_STARTS = 4;
    private static final int MAX_STARTS = 10_000;

    /** What is asked. The budget is infinite and the target NaN until they are given. */
    private record Goal(@Nullable Outcome outcome, double budget, double target) {}

    private record Effort(int starts, long seed, Execution execution) {}

    private final Inputs inputs;
    private final List<Programme> programmes;
    private final Goal goal;
    private final Sensitivity runs;
    private final Effort effort;

    private Allocation(Inputs inputs, List<Programme> programmes, Goal goal, Sensitivity runs, Effort effort) {
        this.inputs = inputs;
        this.programmes = programmes;
        this.goal = goal;
        this.runs = runs;
        this.effort = effort;
    }

    /** Starts to set up an allocation, with the seed 0, on all cores. */
    public static Allocation of(Model model) {
        return new Allocation(
                new Inputs(model, List.of()),
                List.of(),
                new Goal(null, Double.POSITIVE_INFINITY, Double.NaN),
                Sensitivity.of(model),
                new Effort(USUAL_STARTS, 0, Execution.allCores()));
    }

    /**
     * Adds a programme: a parameter whose value is the money it gets. The model's own value plays no part.
     *
     * @param maximum may be infinite, or equal to the minimum for money that is already committed
     * @throws TbDynamicsException if the parameter is unknown, follows a table or is given twice, or the bounds are
     *     negative, out of order or outside the parameter's own range
     */
    public Allocation spend(String parameter, double minimum, double maximum) {
        Parameter declared = inputs.model().parameter(parameter);
        Inputs more = inputs.plus(parameter);
        String refusal = "cannot spend from " + Numbers.exact(minimum) + " to " + Numbers.exact(maximum) + " on '"
                + parameter + "': ";
        if (!(minimum >= 0 && minimum <= maximum && Double.isFinite(minimum))) {
            throw new TbDynamicsException(refusal + "the minimum must be finite, and lie between 0 and the maximum");
        }
        if (minimum < declared.minimum() || maximum > declared.maximum()) {
            throw new TbDynamicsException(refusal + "the model allows it only from " + Numbers.exact(declared.minimum())
                    + " to " + Numbers.exact(declared.maximum()));
        }
        return new Allocation(
                more, Lists.append(programmes, new Programme(parameter, minimum, maximum)), goal, runs, effort);
    }

    /** Sets the most that the programmes may get together, their minimums included. */
    public Allocation budget(double amount) {
        return asking(new Goal(goal.outcome, checked(amount), goal.target));
    }

    /** Sets the outcome to minimise. */
    public Allocation minimize(Outcome outcome) {
        return asking(new Goal(Objects.requireNonNull(outcome), goal.budget, goal.target));
    }

    /** Asks for the least budget that brings the outcome down to a level. Any {@link #budget} is then a ceiling. */
    public Allocation target(double level) {
        return asking(new Goal(goal.outcome, goal.budget, Require.finite("the target", level)));
    }

    /** Sets the time at which the initial state holds, which is otherwise 0. */
    public Allocation from(double time) {
        return new Allocation(inputs, programmes, goal, runs.from(time), effort);
    }

    /** Limits the length of the solver's steps, as {@link Sensitivity#maxStepSize} does. */
    public Allocation maxStepSize(double length) {
        return new Allocation(inputs, programmes, goal, runs.maxStepSize(length), effort);
    }

    /**
     * Sets the number of random starts, which is otherwise 4. The search also starts from the minimums, from an even
     * split, and with each programme funded first.
     */
    public Allocation starts(int count) {
        return with(new Effort(Require.count("random starts", count, 0, MAX_STARTS), effort.seed, effort.execution));
    }

    /** Sets the seed of the random starts. */
    public Allocation seed(long seed) {
        return with(new Effort(effort.starts, seed, effort.execution));
    }

    /** Sets the threads and the means to cancel. Progress is reported once for each budget. */
    public Allocation execution(Execution how) {
        return with(new Effort(effort.starts, effort.seed, Objects.requireNonNull(how)));
    }

    /**
     * Finds the best use of the budget, or the least budget that meets the target.
     *
     * @throws TbDynamicsException with the reason {@code INFEASIBLE} if the budget is below the sum of the minimums or
     *     no allowed spending meets the target; and with others if something was not set, a programme affects nothing,
     *     or the search does not converge
     */
    public Result run() {
        AllocationSearch search = search();
        SpendingResponse response = search.response;
        boolean targeted = !Double.isNaN(goal.target);
        if (Double.isInfinite(goal.budget) && !(targeted && Double.isFinite(response.sumOfRanges()))) {
            throw new TbDynamicsException(
                    targeted
                            ? "a programme has no maximum, so the search needs a ceiling: call budget(amount)"
                            : "there is nothing to divide: call budget(amount), or target(level) for the least budget");
        }
        double disposable = disposable(response, goal.budget);
        Result result = targeted
                ? result(new LeastBudget(search, goal.target, disposable).run(), Double.NaN)
                : result(search.everywhere(disposable, List.of()), goal.budget);
        effort.execution.progress().accept(1);
        return result;
    }

    /**
     * Finds the best use of each of some budgets, in place of any one {@link #budget}. Each search also starts from the
     * optimum of the next smaller budget, so more money never does worse.
     *
     * @throws TbDynamicsException as {@link #run} does, or if a target was set
     */
    public Curve runOver(double... budgets) {
        if (budgets.length == 0 || !Double.isNaN(goal.target)) {
            throw new TbDynamicsException("a range of budgets needs at least one budget, and takes no target");
        }
        double[] rising = Arrays.stream(budgets)
                .map(Allocation::checked)
                .sorted()
                .distinct()
                .toArray();
        Map<Double, Result> results = new TreeMap<>();
        List<double[]> previous = List.of();
        for (double budget : rising) {
            AllocationSearch search = search();
            Found found = search.everywhere(disposable(search.response, budget), previous);
            previous = List.of(found.best().extra());
            results.put(budget, result(found, budget));
            effort.execution.progress().accept((double) results.size() / rising.length);
        }
        return new Curve(Arrays.stream(budgets).mapToObj(results::get).toList());
    }

    private Allocation asking(Goal changed) {
        return new Allocation(inputs, programmes, changed, runs, effort);
    }

    private Allocation with(Effort changed) {
        return new Allocation(inputs, programmes, goal, runs, changed);
    }

    private static double checked(double budget) {
        if (!(budget >= 0 && Double.isFinite(budget))) {
            throw new TbDynamicsException("a budget must be finite and not negative, not " + Numbers.exact(budget));
        }
        return budget;
    }

    private AllocationSearch search() {
        if (programmes.isEmpty()) {
            throw new TbDynamicsException("there is no programme: call spend(parameter, minimum, maximum)");
        }
        if (goal.outcome == null) {
            throw new TbDynamicsException("there is no outcome: call minimize(outcome)");
        }
        SpendingResponse response =
                new SpendingResponse(inputs.model(), programmes, goal.outcome, runs, effort.execution);
        return new AllocationSearch(response, effort.starts, effort.seed, effort.execution);
    }

    /** Returns what is left of a budget once every programme has its minimum. */
    private static double disposable(SpendingResponse response, double budget) {
        double committed = response.sumOfMinimums();
        if (budget < committed * (1 - ROUNDING)) {
            throw new TbDynamicsException(
                    TbDynamicsException.Reason.INFEASIBLE,
                    "the budget of " + Numbers.exact(budget) + " is " + Numbers.brief(committed - budget)
                            + " short of the programmes' minimums, which add up to " + Numbers.brief(committed) + ": "
                            + response.describe(new double[response.size()]));
        }
        return budget <= committed * (1 + ROUNDING) ? 0 : budget - committed;
    }

    /** The budget is NaN if it is whatever was spent. */
    private Result result(Found found, double budget) {
        SpendingResponse response = found.descent().response;
        List<String> warnings = new ArrayList<>();
        // This comes first, since the checks also try amounts beyond the budget.
        response.failure()
                .ifPresent(where -> warnings.add("the search left out allocations whose outcome could not be computed,"
                        + " and a better one may be among them; for example " + where));
        AllocationChecks checks = new AllocationChecks(found);
        warnings.addAll(checks.idleProgrammes(inputs.model()));
        warnings.addAll(checks.warnings());
        return new Result(found, budget, goal.target, checks.marginalReturns(), warnings);
    }

    /** The best allocation that was found. Immutable. */
    public static final class Result {
        private final List<Programme> programmes;
        private final String outcome;
        private final double[] amounts;
        private final double[] returns;
        private final double budget;
        private final double target;
        private final double objective;
        private final double baseline;
        private final List<String> warnings;

        private Result(Found found, double budget, double target, double[] returns, List<String> warnings) {
            SpendingResponse response = found.descent().response;
            double atMinimums = response.at(new double[response.size()]);
            this.programmes = response.programmes;
            this.outcome = response.outcome.name();
            this.amounts = response.amounts(found.best().extra());
            this.returns = returns;
            this.budget = Double.isNaN(budget) ? BudgetSet.sum(amounts) : budget;
            this.target = target;
            this.objective = found.best().value();
            this.baseline = Double.isFinite(atMinimums) ? atMinimums : Double.NaN;
            this.warnings = List.copyOf(warnings);
        }

        /** Returns the money that a programme gets. */
        public double value(String programme) {
            return amounts[indexOf(programme)];
        }

        /** Returns every programme's money in the order given, ready for {@link Model#with(Map)}. */
        public Map<String, Double> values() {
            Map<String, Double> values = new LinkedHashMap<>();
            programmes.forEach(programme -> values.put(programme.name(), amounts[values.size()]));
            return Collections.unmodifiableMap(values);
        }

        /**
         * Returns how far the outcome falls for each unit of money added to a programme alone. It is negative if more
         * would do harm, and NaN if the programme's bounds are equal. At the maximum it is that of the last unit.
         * It is infinite where returns start vertically, as a square root does at 0.
         */
        public double marginalReturn(String programme) {
            return returns[indexOf(programme)];
        }

        /** Returns the outcome with this allocation. */
        public double objective() {
            return objective;
        }

        /** Returns the outcome with every programme at its minimum, or NaN if it cannot be computed there. */
        public double baseline() {
            return baseline;
        }

        /** Returns the budget that was given or, with a target, the least that meets it. */
        public double budget() {
            return budget;
        }

        /** Returns the money that is left because no programme may take it, or because it would do no good. */
        public double unspent() {
            double left = budget - BudgetSet.sum(amounts);
            return left > ROUNDING * budget ? left : 0;
        }

        /** Returns what to know before relying on the result, such as that the starts disagree. */
        public List<String> warnings() {
            return warnings;
        }

        /** Returns a row for each programme, with its money, its bounds and its marginal return. */
        public ResultTable table() {
            return new ResultTable(
                    List.of("programme", "spending", "minimum", "maximum", "marginal return"),
                    Lists.tabulate(amounts.length, i -> {
                        Programme row = programmes.get(i);
                        return List.<Object>of(row.name(), amounts[i], row.minimum(), row.maximum(), returns[i]);
                    }));
        }

        @Override
        public String toString() {
            return (Double.isNaN(target) ? "Budget " : "Least budget for a target of " + Numbers.brief(target) + ": ")
                    + Numbers.brief(budget)
                    + (unspent() > 0 ? ", of which " + Numbers.brief(unspent()) + " is unspent" : "")
                    + "\n" + outcome + ": " + Numbers.brief(objective)
                    + (Double.isNaN(baseline) ? "" : ", against " + Numbers.brief(baseline) + " at the minimums")
                    + "\n" + table() + Names.warnings(warnings);
        }

        private int indexOf(String programme) {
            return Require.indexOf("programme", programme, Lists.map(programmes, Programme::name));
        }
    }

    /** The best allocation of each of several budgets. Immutable. */
    public static final class Curve {
        private final List<Result> results;

        private Curve(List<Result> results) {
            this.results = results;
        }

        /** Returns the allocations, in the order in which the budgets were given. */
        public List<Result> results() {
            return results;
        }

        /** Returns a row for each budget, with each programme's money, what is unspent, and the outcome. */
        public ResultTable table() {
            List<String> columns = new ArrayList<>(List.of("budget"));
            columns.addAll(results.get(0).values().keySet());
            columns.addAll(List.of("unspent", results.get(0).outcome));
            return new ResultTable(columns, Lists.map(results, result -> {
                List<Object> row = new ArrayList<>(List.of(result.budget));
                row.addAll(result.values().values());
                row.addAll(List.of(result.unspent(), result.objective));
                return row;
            }));
        }

        @Override
        public String toString() {
            return table()
                    + Names.warnings(results.stream()
                            .flatMap(result -> result.warnings.stream()
                                    .map(warning ->
                                            "with a budget of " + Numbers.brief(result.budget) + ", " + warning))
                            .toList());
        }
    }
}
