package org.tbdynamics.stability;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.model.State;

/** How runs from many random starts ended, for a statement that is undecided. It proves nothing. Immutable. */
public final class NumericalEvidence {
    private final int runs;
    private final int converged;
    private final @Nullable State exception;
    private final boolean forAll;

    NumericalEvidence(int runs, int converged, @Nullable State exception, boolean forAll) {
        this.runs = runs;
        this.converged = converged;
        this.exception = exception;
        this.forAll = forAll;
    }

    /** Returns the number of runs, which is less than was asked for if too few draws met the statement's premises. */
    public int runs() {
        return runs;
    }

    /** Returns how many came to within a relative 1e-4 of the equilibrium. A run whose solver failed did not. */
    public int converged() {
        return converged;
    }

    /** Returns the start of the first run that did not. Its model has the parameter values of that run. */
    public Optional<State> exception() {
        return Optional.ofNullable(exception);
    }

    @Override
    public String toString() {
        String source = " runs from random starts" + (forAll ? ", each at random parameter values," : "");
        return "numerical evidence, not a proof: "
                + (runs == 0
                        ? "none, because no draw met the premises"
                        : (converged == runs ? "all " : converged + " of ") + runs + source + " reached the equilibrium"
                                + (exception == null ? "" : "; one that did not began at " + exception));
    }
}
