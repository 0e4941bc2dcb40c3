package org.tbdynamics.internal.formulas;

import java.io.Serial;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.math.polynomial.Polynomial;
import org.tbdynamics.internal.symbolic.FactoredRational;
import org.tbdynamics.internal.symbolic.RationalAlgebra;
import org.tbdynamics.internal.symbolic.SignProver;
import org.tbdynamics.internal.util.Lists;

/**
 * Reduces rational equations in positive variables to one polynomial in one of them, as is done by hand: factors that
 * cannot be 0 are cancelled, and an equation that is linear in some variable is solved for it. For one thread.
 */
final class Elimination {
    /**
     * The outcome.
     *
     * @param values each other variable as a function of the unknown
     * @param complete whether nothing that was divided by can be 0, so that every positive solution is a root
     */
    record Reduction(int unknown, Polynomial polynomial, Map<Integer, FactoredRational> values, boolean complete) {
        int degree() {
            return polynomial.degreeIn(unknown);
        }
    }

    /** Thrown when the equations have no positive solution, but for special values of the parameters. */
    static final class Inconsistent extends TbDynamicsException {
        @Serial
        private static final long serialVersionUID = 1L;

        Inconsistent() {
            this(true);
        }

        Inconsistent(boolean always) {
            super(
                    Reason.NOT_APPLICABLE,
                    "the model has no endemic equilibrium with every compartment positive"
                            + (always ? "" : ", unless at special values of its parameters"));
        }
    }

    /** The most terms in an equation that is solved for a variable. */
    private static final int LONGEST_EQUATION = 1500;

    private record Pivot(int equation, int variable, boolean safe, int rank, int size) {}

    private final RationalAlgebra algebra;
    private final SignProver signs;
    private final int unknown;
    private final BitSet left;

    /** The factors of what has been solved for, which is positive. */
    private final Set<Polynomial> nonZero = new HashSet<>();

    private boolean complete = true;

    /** Takes the variables to eliminate, and the one to keep. */
    Elimination(SymbolicSystem system, BitSet variables, int unknown) {
        this.algebra = system.algebra;
        this.signs = system.signs;
        this.unknown = unknown;
        this.left = (BitSet) variables.clone();
        left.clear(unknown);
    }

    /**
     * Solves one equation more than there are variables to eliminate, or returns nothing if at some step none is linear
     * and short.
     *
     * @param totals the equations of sums of compartments, which bring in every member, so that without a closure they
     *     are solved late
     * @param closure an equation that must be the one that is left over
     */
    Optional<Reduction> reduce(
            List<FactoredRational> balances, List<FactoredRational> totals, Optional<FactoredRational> closure) {
        List<FactoredRational> equations = new ArrayList<>(balances);
        equations.addAll(totals);
        closure.ifPresent(equations::add);
        int early = closure.isPresent() ? equations.size() : balances.size();
        Map<Integer, FactoredRational> values = new LinkedHashMap<>();
        while (!left.isEmpty()) {
            if (equations.stream().anyMatch(FactoredRational::isZero)) {
                return Optional.empty();
            }
            equations.replaceAll(this::essential);
            List<Polynomial> expanded = Lists.map(
                    equations.subList(0, equations.size() - (closure.isPresent() ? 1 : 0)), algebra::numerator);
            Optional<Pivot> best = pivot(expanded, early);
            if (best.isEmpty()) {
                return Optional.empty();
            }
            Pivot pivot = best.get();
            FactoredRational value = algebra.root(expanded.get(pivot.equation), pivot.variable);
            complete &= pivot.safe;
            nonZero.addAll(value.powers().keySet());
            left.clear(pivot.variable);
            equations.remove(pivot.equation);
            early -= pivot.equation < early ? 1 : 0;
            equations.replaceAll(equation -> algebra.substitute(equation, pivot.variable, value));
            values.replaceAll((variable, known) -> algebra.substitute(known, pivot.variable, value));
            values.put(pivot.variable, value);
            values.values().forEach(known -> nonZero.addAll(known.powers().keySet()));
        }
        return equations.get(0).isZero()
                ? Optional.empty()
                : Optional.of(new Reduction(unknown, algebra.numerator(essential(equations.get(0))), values, complete));
    }

    /** Returns the factors that can make an equation hold, each once. */
    private FactoredRational essential(FactoredRational equation) {
        FactoredRational kept = FactoredRational.ONE;
        for (Map.Entry<Polynomial, Integer> entry : equation.powers().entrySet()) {
            Polynomial factor = entry.getKey();
            if (!cannotVanish(factor)) {
                if (entry.getValue() > 0 && factor.uses(v -> v == unknown || left.get(v))) {
                    kept = kept.times(new FactoredRational(1, Map.of(factor, 1)));
                } else {
                    complete = false;
                }
            }
        }
        if (kept.powers().isEmpty()) {
            throw new Inconsistent(complete);
        }
        return kept;
    }

    private boolean cannotVanish(Polynomial factor) {
        return nonZero.contains(factor) || signs.sign(factor) != SignProver.UNKNOWN;
    }

    /**
     * Prefers a divisor that cannot be 0, then a balance, a constant divisor, a plainly positive solution, a short one.
     */
    private Optional<Pivot> pivot(List<Polynomial> equations, int early) {
        List<Pivot> pivots = new ArrayList<>();
        for (int row = 0; row < equations.size(); row++) {
            Polynomial equation = equations.get(row);
            for (int variable : equation.variables()) {
                if (left.get(variable) && equation.size() <= LONGEST_EQUATION && equation.degreeIn(variable) == 1) {
                    List<Polynomial> parts = equation.coefficientsIn(variable);
                    boolean safe =
                            algebra.of(parts.get(1)).powers().keySet().stream().allMatch(this::cannotVanish);
                    boolean positive = signs.sign(parts.get(0)) * signs.sign(parts.get(1)) < 0;
                    int rank = (safe ? 0 : 8)
                            + (row < early ? 0 : 4)
                            + (parts.get(1).uses(left::get) ? 2 : 0)
                            + (positive ? 0 : 1);
                    pivots.add(new Pivot(row, variable, safe, rank, equation.size()));
                }
            }
        }
        return pivots.stream().min(Comparator.comparingInt(Pivot::rank).thenComparingInt(Pivot::size));
    }
}
