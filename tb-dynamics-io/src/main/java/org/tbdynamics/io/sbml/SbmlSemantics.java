package org.tbdynamics.io.sbml;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.io.sbml.SbmlComponents.Compartment;
import org.tbdynamics.io.sbml.SbmlComponents.Parameter;
import org.tbdynamics.io.sbml.SbmlComponents.Reaction;
import org.tbdynamics.io.sbml.SbmlComponents.Species;
import org.tbdynamics.io.sbml.SbmlComponents.SpeciesReference;
import org.tbdynamics.io.sbml.SbmlComponents.Variable;

/**
 * Gives ids and formulas the meaning that the SBML specification does. A species' name always stands for its amount.
 * What the file fixes at the start stays a formula of the parameters, so that it follows when they change.
 */
final class SbmlSemantics {
    private static final String INITIAL = "_initial";

    final SbmlDocument document;
    final TranslatedModel translated;
    private final MathReader reader;
    /** Values that replace the file's own, by id, {@code [id]} or {@code reaction.id}. */
    private final Map<String, Double> settings;

    /**
     * The names of auxiliary quantities, such as an initial value that another formula uses, by id and suffix. Their
     * values are queued in {@link #pending}, so that a long chain of them does not overflow the stack.
     */
    private final Map<List<String>, Expression> helpers = new HashMap<>();

    private final Deque<Runnable> pending = new ArrayDeque<>();
    private final Map<String, String> concentrations = new HashMap<>();

    /** Resolves the ids of a formula that holds at all times or only at the start, perhaps inside a reaction. */
    private final class FormulaScope implements MathReader.Scope {
        private final boolean atStart;
        private final String reaction;

        FormulaScope(boolean atStart, String reaction) {
            this.atStart = atStart;
            this.reaction = reaction;
        }

        @Override
        public Expression value(String id, Xml place) {
            String local = translated.names.get(reaction + "." + id);
            if (local != null) {
                if (!translated.parameters.containsKey(local) && !translated.definitions.containsKey(local)) {
                    throw place.refusal("the local parameter '" + id + "' has no value");
                }
                return Expression.named(local);
            }
            if (document.reactions.containsKey(id)) {
                return helper(id, atStart ? INITIAL : "_rate", () -> law(id, atStart));
            }
            return meaning(requireVariable(id, place), atStart);
        }

        @Override
        public Expression rateOf(String id, Xml place) {
            if (translated.names.containsKey(reaction + "." + id)) {
                return Expression.ZERO;
            }
            requireVariable(id, place);
            return helper(id, atStart ? "_initial_rate" : "_rate", () -> rate(id, atStart, place));
        }

        @Override
        public Expression time() {
            return atStart ? Expression.ZERO : Expression.named(ResolvedModel.TIME);
        }
    }

    SbmlSemantics(SbmlDocument document, TranslatedModel translated, Map<String, Double> settings) {
        this.document = document;
        this.translated = translated;
        this.settings = settings;
        this.reader = new MathReader(document.functions);
    }

    /** Lets the state hold a concentration wherever a rule gives its rate in a changing volume. */
    void holdConcentrations() {
        for (String id : document.rateRules.keySet()) {
            if (isConcentration(id) && document.changes(compartment(id))) {
                concentrations.put(id, translated.fresh(id + "_concentration"));
            }
        }
    }

    /** Reads a formula that holds at all times. */
    Expression read(Xml math) {
        return reader.read(math, new FormulaScope(false, ""));
    }

    /** Defines the auxiliary quantities that formulas have used so far. */
    void finishHelpers() {
        while (!pending.isEmpty()) {
            pending.remove().run();
        }
    }

    String name(String id) {
        return Objects.requireNonNull(translated.names.get(id));
    }

    /** Returns the compartment of the model that holds a variable. */
    String stateName(String id) {
        return concentrations.getOrDefault(id, name(id));
    }

    /** Returns whether formulas see a concentration in an id. A compartment without dimensions or size gives none. */
    boolean isConcentration(String id) {
        Species species = species(id);
        return species != null && !species.hasOnlySubstanceUnits() && !isPoint(species.compartment());
    }

    /**
     * Returns whether the state holds a species' concentration, as it must if a rule gives its rate in a changing
     * volume.
     */
    boolean isHeldAsConcentration(String id) {
        return concentrations.containsKey(id);
    }

    /** Returns the size of a species' compartment, or 1 if that has no dimensions. */
    Expression size(String id, boolean atStart) {
        if (isPoint(compartment(id))) {
            // The standard forbids a concentration here, but COPASI writes one.
            translated.warnings.add("compartment '" + compartment(id) + "' has no dimensions, so the concentrations in"
                    + " it are taken as amounts");
            return Expression.ONE;
        }
        return meaning(compartment(id), atStart);
    }

    /** Returns a name for a variable's value at the start, in the units in which the file gives it. */
    Expression initial(String id) {
        boolean itself = !document.changes(id) && (!isGivenAsConcentration(id) || isUnit(compartment(id)));
        return itself ? Expression.named(name(id)) : helper(id, INITIAL, () -> given(id));
    }

    Expression start(String id) {
        Expression value = helpers.containsKey(List.of(id, INITIAL)) ? initial(id) : given(id);
        return convert(id, value, isGivenAsConcentration(id), concentrations.containsKey(id), true);
    }

    Expression law(String reaction, boolean atStart) {
        Xml math = Objects.requireNonNull(document.reactions.get(reaction)).kineticLaw();
        if (math == null) {
            throw new TbDynamicsException("reaction '" + reaction + "' has no kinetic law");
        }
        return reader.read(math, new FormulaScope(atStart, reaction));
    }

    /** Returns the amount of a species that one unit of a reaction makes, its conversion factor included. */
    Expression stoichiometry(Reaction reaction, String id, boolean atStart) {
        Function<List<SpeciesReference>, Expression> side = references -> Expression.of(
                Operator.SUM,
                references.stream()
                        .filter(reference -> reference.species().equals(id))
                        .map(reference -> coefficient(reaction, reference, atStart))
                        .toList());
        Expression net = side.apply(reaction.products()).minus(side.apply(reaction.reactants()));
        String factor = Objects.requireNonNull(species(id)).conversionFactor();
        if (factor != null && !(document.variables.get(factor) instanceof Parameter)) {
            throw new TbDynamicsException("the conversion factor '" + factor + "' is not a parameter");
        }
        net = net.names().isEmpty() ? MathFunctions.literal(net.evaluate(Map.of())) : net;
        return factor == null ? net : net.times(meaning(factor, atStart));
    }

    private Expression coefficient(Reaction reaction, SpeciesReference reference, boolean atStart) {
        if (reference.stoichiometryMath() != null) {
            return reader.read(reference.stoichiometryMath(), new FormulaScope(atStart, ""));
        }
        if (document.variables.containsKey(reference.id())
                && (hasValue(reference.id()) || document.changes(reference.id()))) {
            return meaning(reference.id(), atStart);
        }
        if (reference.value() == null && document.isLevel3) {
            translated.warnings.add(
                    "reaction '" + reaction.id() + "' leaves a stoichiometry unset, which is taken as 1");
        }
        return reference.value() != null ? MathFunctions.literal(reference.value()) : Expression.ONE;
    }

    /** Returns the derivative of what an id means in a formula. */
    private Expression rate(String id, boolean atStart, Xml place) {
        Xml rule = document.rateRules.get(id);
        if (rule != null) {
            return reader.read(rule, new FormulaScope(atStart, ""));
        }
        if (document.assignmentRules.containsKey(id)) {
            throw place.refusal("rateOf cannot be taken, because '" + id + "' has an assignment rule");
        }
        Expression amount = Expression.of(
                Operator.SUM,
                document.reacting.getOrDefault(id, Set.of()).stream()
                        .map(reaction -> stoichiometry(
                                        Objects.requireNonNull(document.reactions.get(reaction)), id, atStart)
                                .times(law(reaction, atStart)))
                        .toList());
        return isConcentration(id)
                ? amount.minus(meaning(id, atStart).times(rate(compartment(id), atStart, place)))
                        .dividedBy(size(id, atStart))
                : amount;
    }

    /** Returns what an id means in a formula: for most species, the concentration. */
    private Expression meaning(String id, boolean atStart) {
        if (!hasValue(id)) {
            if (!isUnit(id)) {
                throw noValue(id);
            }
            translated.warnings.add("compartment '" + id + "' has no size, which is taken as 1");
        }
        if (isUnit(id)) {
            return Expression.ONE;
        }
        return atStart
                ? convert(id, initial(id), isGivenAsConcentration(id), isConcentration(id), true)
                : convert(
                        id,
                        Expression.named(stateName(id)),
                        concentrations.containsKey(id),
                        isConcentration(id),
                        false);
    }

    Expression convert(
            String id, Expression value, boolean fromConcentration, boolean toConcentration, boolean atStart) {
        return fromConcentration == toConcentration
                ? value
                : fromConcentration ? value.times(size(id, atStart)) : value.dividedBy(size(id, atStart));
    }

    /** Returns a variable's value at the start, in the units in which the file gives it. */
    Expression given(String id) {
        Double set = settings.getOrDefault(id, settings.get("[" + id + "]"));
        Xml math = startFormula(id);
        if (!hasValue(id)) {
            throw noValue(id);
        }
        return set != null
                ? MathFunctions.literal(set)
                : math != null
                        ? reader.read(math, new FormulaScope(true, ""))
                        : MathFunctions.literal(
                                Objects.requireNonNull(variable(id).value()));
    }

    private boolean isGivenAsConcentration(String id) {
        Species species = species(id);
        if (species == null || isSet(id)) {
            return settings.containsKey("[" + id + "]");
        }
        return startFormula(id) != null ? isConcentration(id) : species.hasInitialConcentration();
    }

    boolean hasValue(String id) {
        return isSet(id) || startFormula(id) != null || variable(id).value() != null;
    }

    /** Returns whether an id is a compartment whose size is always 1, which is left out of formulas. */
    boolean isUnit(String id) {
        return variable(id) instanceof Compartment compartment
                && !document.changes(id)
                && !isSet(id)
                && startFormula(id) == null
                && (compartment.value() == null || compartment.value() == 1);
    }

    boolean isPoint(String id) {
        return variable(id) instanceof Compartment compartment
                && compartment.zeroDimensional()
                && (!document.isLevel3 || !hasValue(id));
    }

    private boolean isSet(String id) {
        return settings.containsKey(id) || settings.containsKey("[" + id + "]");
    }

    private @Nullable Xml startFormula(String id) {
        return document.initialAssignments.getOrDefault(id, document.assignmentRules.get(id));
    }

    private Expression helper(String id, String suffix, Supplier<Expression> value) {
        return helpers.computeIfAbsent(List.of(id, suffix), same -> {
            String name = translated.fresh(id + suffix);
            pending.add(() -> translated.constant(name, value.get(), ""));
            return Expression.named(name);
        });
    }

    private String requireVariable(String id, Xml place) {
        if (!document.variables.containsKey(id)) {
            throw place.refusal(Names.unknown("identifier", id, document.variables.keySet()));
        }
        return id;
    }

    Variable variable(String id) {
        return Objects.requireNonNull(document.variables.get(id));
    }

    @Nullable
    Species species(String id) {
        return variable(id) instanceof Species species ? species : null;
    }

    String compartment(String id) {
        return Objects.requireNonNull(species(id)).compartment();
    }

    private TbDynamicsException noValue(String id) {
        return new TbDynamicsException(
                variable(id).element() + " '" + id + "' has no " + (document.changes(id) ? "initial " : "") + "value");
    }
}
