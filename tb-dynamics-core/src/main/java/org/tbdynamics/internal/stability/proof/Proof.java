package org.tbdynamics.internal.stability.proof;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.tbdynamics.expression.Expression;

/**
 * A certificate, with its checker and its argument in words. Immutable.
 *
 * <p>A proof about an equilibrium must show that it is stable as well as attracting, as a Lyapunov function with
 * LaSalle's principle does: the passage from a limit system to the user's model relies on both. A disease-free
 * equilibrium must attract every solution, and an endemic one every solution that is positive where it is.
 */
public interface Proof {
    /** How the identities and signs of a proof are checked, from the strongest to the weakest. */
    enum Arithmetic {
        EXACT,
        OUTWARD_ROUNDED,
        FLOATING_POINT
    }

    /** What a theorem for all parameters assumes of the basic reproduction number of the next-generation method. */
    enum Threshold {
        NONE,
        BELOW_ONE,
        AT_MOST_ONE,
        ABOVE_ONE
    }

    /** Returns the weakest arithmetic that any step of {@link #check} relies on. */
    Arithmetic arithmetic();

    /** Verifies the certificate from the model, with no code of the search, and reports each hypothesis. */
    void check(BiConsumer<String, Boolean> report);

    /** Returns the argument, from the first definition to the conclusion. */
    List<Step> steps();

    /** Returns the Lyapunov function, if the proof has one in closed form. */
    default Optional<Lyapunov> lyapunov() {
        return Optional.empty();
    }

    /** Returns this with one of the {@link Lyapunov#weights} replaced and nothing else, to test the checker. */
    default Proof withWeight(String name, double weight) {
        throw new IllegalStateException("this proof has no weights");
    }

    /** Returns the bounds of the region that the proof is set in, such as {@code S <= A / mu}. */
    default List<Expression> region() {
        return List.of();
    }

    /** Returns what the theorem assumes of R0. */
    default Threshold threshold() {
        return Threshold.NONE;
    }

    /** Returns what else it assumes, besides the declared ranges: comparisons in parameters and definitions. */
    default List<Expression> conditions() {
        return List.of();
    }

    /**
     * Returns the symbols that the theorem's statement needs, such as R0, in order. Each is a formula in the parameters
     * and the earlier ones.
     */
    default Map<String, Expression> definitions() {
        return Map.of();
    }

    /** Returns which solutions the proof covers, if not those that share the initial state's conserved totals. */
    default Optional<String> scope() {
        return Optional.empty();
    }

    /** Returns words that follow the claim and narrow it, such as " in total, although one strain may die out". */
    default String qualifier() {
        return "";
    }
}
