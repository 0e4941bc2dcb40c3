package org.tbdynamics.reproduction;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.State;

/**
 * How one agent, a strain or a co-infecting pathogen, fares among the others of a model: whether it can invade them,
 * and whether it persists. Immutable.
 */
public final class Invasion {
    /**
     * What the stable equilibria of the whole model say about an agent. It is no proof of global behaviour: the search
     * can miss an equilibrium, and does not look for cycles.
     */
    public enum Persistence {
        /** It is present at every stable equilibrium found. */
        PERSISTS,
        /** It is absent from every stable equilibrium found. */
        DIES_OUT,
        /** It is present at one stable equilibrium and absent from another. */
        DEPENDS_ON_START,
        /** No equilibrium found is stable, or there are signs of a cycle or a tie that could change the answer. */
        UNDECIDED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
    }

    private final List<String> compartments;
    private final OptionalDouble number;
    private final @Nullable State resident;
    private final @Nullable String reason;
    private final Persistence persistence;
    private final List<String> warnings;

    Invasion(List<String> compartments, double number, State resident, Persistence persistence, List<String> warnings) {
        this.compartments = List.copyOf(compartments);
        this.number = OptionalDouble.of(number);
        this.resident = resident;
        this.reason = null;
        this.persistence = persistence;
        this.warnings = List.copyOf(warnings);
    }

    Invasion(List<String> compartments, String reason, Persistence persistence, List<String> warnings) {
        this.compartments = List.copyOf(compartments);
        this.number = OptionalDouble.empty();
        this.resident = null;
        this.reason = reason;
        this.persistence = persistence;
        this.warnings = List.copyOf(warnings);
    }

    /** Returns the compartments that carry the agent, the co-infected included. A total stands for all its strata. */
    public List<String> compartments() {
        return compartments;
    }

    /** Returns the {@linkplain NextGeneration#invasion invasion number}, if there is one. */
    public OptionalDouble number() {
        return number;
    }

    /** Returns why there is no invasion number, if there is none. */
    public Optional<String> whyNoNumber() {
        return Optional.ofNullable(reason);
    }

    /** Returns the equilibrium at which the number holds. That of a population that changes size is in proportions. */
    public Optional<State> resident() {
        return Optional.ofNullable(resident);
    }

    /** Returns whether the agent is there in the long run. */
    public Persistence persistence() {
        return persistence;
    }

    /** Returns what must be said beside these results. */
    public List<String> warnings() {
        return warnings;
    }

    @Override
    public String toString() {
        String verdict = switch (persistence) {
            case PERSISTS -> "persists at every stable equilibrium found";
            case DIES_OUT -> "absent from every stable equilibrium found";
            case DEPENDS_ON_START -> "persists or dies out, depending on the start";
            case UNDECIDED -> "the equilibria do not decide whether it persists";
        };
        StringBuilder text = new StringBuilder(Names.list(compartments)).append(": ");
        number.ifPresent(value ->
                text.append("invasion number ").append(Numbers.brief(value)).append("; "));
        text.append(verdict);
        whyNoNumber().ifPresent(why -> text.append("\n  ").append(why));
        warnings.forEach(warning -> text.append("\n  warning: ").append(warning));
        return text.toString();
    }
}
