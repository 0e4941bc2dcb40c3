package org.tbdynamics.scenario;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.scenario.AllocationSearch.Found;

/**
 * Finds the least budget whose best use brings an outcome down to a level. The best outcome never rises with the
 * budget, so Brent's method brackets it, following the optima at both ends of the bracket. A search from every start
 * then checks that a little less money does not do; if it does, later rounds use every start. For one use.
 */
final class LeastBudget {
    private static final double TOLERANCE = 1e-8;

    /** The absolute tolerance, as a fraction of a budget that is known to be enough. */
    private static final double NEGLIGIBLE = 1e-15;

    /** The check takes away this fraction of the money. */
    private static final double CHECKED_SAVING = 1e-6;

    private static final int MAX_ROUNDS = 20;

    /** A budget that was too small, and by how much its outcome was above the level. */
    private record Miss(double money, double excess) {}

    private final List<Miss> misses = new ArrayList<>();
    private final AllocationSearch search;
    private final double level;
    private final double floor;
    private Found enough;
    private double[] tooLittle;

    /** Takes the most that may be spent above the minimums, and throws if that cannot meet the level. */
    LeastBudget(AllocationSearch search, double level, double disposable) {
        SpendingResponse response = search.response;
        this.search = search;
        this.level = level;
        this.enough = search.everywhere(disposable, List.of());
        this.floor = enough.best().value();
        this.tooLittle = new double[response.size()];
        if (!meets(enough)) {
            throw new TbDynamicsException(
                    TbDynamicsException.Reason.INFEASIBLE,
                    "no allowed spending brings '" + response.outcome + "' down to " + Numbers.exact(level)
                            + "; the least found is "
                            + Numbers.brief(enough.best().value()) + ", at "
                            + response.describe(enough.best().extra())
                            + (disposable < response.sumOfRanges()
                                    ? ", within the budget of " + Numbers.brief(disposable + response.sumOfMinimums())
                                    : "")
                            + response.failure()
                                    .map(where -> ". It could not be computed " + where)
                                    .orElse(""));
        }
    }

    Found run() {
        double atMinimums = search.response.at(tooLittle);
        if (atMinimums <= level) {
            return search.everywhere(0, List.of());
        }
        for (int round = 0; round < MAX_ROUNDS; round++) {
            double most = cost(enough);
            double atMost = excess(enough);
            double atNone = Double.isFinite(atMinimums) ? atMinimums - level : -atMost;
            boolean thorough = round > 0;
            misses.clear();
            tooLittle = new double[tooLittle.length];
            new BrentSolver(TOLERANCE, NEGLIGIBLE * most, 0)
                    .solve(
                            Integer.MAX_VALUE,
                            money -> money <= 0 ? atNone : money >= most ? atMost : attempt(money, thorough),
                            0,
                            most);
            Found cheaper = search.everywhere(cost(enough) * (1 - CHECKED_SAVING), List.of(tooLittle));
            if (!meets(cheaper)) {
                Found all =
                        search.everywhere(cost(enough), List.of(enough.best().extra()));
                return meets(all) ? all : enough;
            }
            enough = cheaper;
        }
        throw Exceptions.numericalFailure("the search for the least budget did not converge; the target is met at "
                + search.response.describe(enough.best().extra()) + ", and perhaps with less");
    }

    private double attempt(double money, boolean thorough) {
        Found found = search.near(money, enough, tooLittle, floor);
        if (thorough && !meets(found)) {
            found = search.everywhere(money, List.of(found.best().extra()));
        }
        if (!meets(found)) {
            tooLittle = found.best().extra();
            misses.add(new Miss(money, excess(found)));
        } else if (cost(found) < cost(enough)) {
            enough = found;
        }
        return found.best().value() == level ? extrapolated(money) : excess(found);
    }

    /** Continues the last two misses to a budget at which the outcome is flat, as it is once a disease is gone. */
    private double extrapolated(double money) {
        if (misses.size() < 2) {
            return -Double.MIN_NORMAL;
        }
        Miss last = misses.get(misses.size() - 1);
        Miss before = misses.get(misses.size() - 2);
        double excess =
                last.excess + (last.excess - before.excess) / (last.money - before.money) * (money - last.money);
        return excess < 0 ? excess : -Double.MIN_NORMAL;
    }

    private boolean meets(Found found) {
        return found.best().value() <= level;
    }

    /** Is never 0, since an outcome may stay at the level over a range of budgets. */
    private double excess(Found found) {
        double excess = found.best().value() - level;
        return excess == 0 ? -Double.MIN_NORMAL : excess;
    }

    private static double cost(Found found) {
        return BudgetSet.sum(found.best().extra());
    }
}
