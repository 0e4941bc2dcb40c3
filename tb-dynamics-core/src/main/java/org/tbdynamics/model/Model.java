package org.tbdynamics.model;

import java.io.Serial;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.assembly.Assembler;
import org.tbdynamics.internal.model.assembly.EquationAssembler;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.ParameterDeclaration;
import org.tbdynamics.internal.model.demography.BandTables;
import org.tbdynamics.internal.model.equations.FlowRecovery;
import org.tbdynamics.internal.model.resolved.Equations;
import org.tbdynamics.internal.model.resolved.JumpConditions;
import org.tbdynamics.internal.model.resolved.ParameterValidator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.model.stratification.CompartmentTree;
import org.tbdynamics.internal.model.stratification.StratifiedBlueprint;
import org.tbdynamics.internal.structure.Instance;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.structure.Origin;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;

/**
 * A compartmental model with its parameter values and initial state. It is immutable, thread-safe and serialisable.
 * Copies at other values are cheap and share all compiled code.
 */
@SuppressWarnings("exports") // The superclass has no public member.
public final class Model extends Instance implements Serializable {
    @Serial
    private static final long serialVersionUID = 1L;

    /**
     * What the copies of a model at other values share.
     *
     * @param blueprint the source with its strata applied
     * @param strata the public form of the source's strata, as jumps is of its jumps
     * @param constants the parameters that do not vary in time, in the order of their values
     */
    record Shared(
            Blueprint source,
            Blueprint blueprint,
            CompartmentTree tree,
            ResolvedModel structure,
            ParameterValidator setup,
            List<Strata> strata,
            List<Jump> jumps,
            List<ParameterDeclaration> constants,
            List<Flow> flows,
            FlowRecovery.Result recovered)
            implements Origin {
        @Override
        public Blueprint blueprint(Instance copy) {
            return ((Model) copy).blueprint();
        }

        @Override
        public Blueprint expanded() {
            return blueprint;
        }

        @Override
        public Model withValues(Instance copy, int[] indices, double[] values) {
            Model model = (Model) copy;
            double[] changed = model.values.clone();
            boolean allowed = true;
            for (int i = 0; i < indices.length; i++) {
                changed[indices[i]] = values[i];
                allowed &= constants.get(indices[i]).admits(values[i]);
            }
            return model.at(changed, allowed);
        }

        @Override
        public Model restricted(Instance copy, ResolvedModel part, int[] kept) {
            Model model = (Model) copy;
            Shared shared = part.derived(Shared.class, same -> {
                List<Flow> remaining = part.edges().stream()
                        .map(edge -> new Flow(edge, part.compartments(), tree))
                        .toList();
                ParameterValidator checks = ParameterValidator.of(part);
                return new Shared(
                        source, blueprint, tree, part, checks, strata, List.of(), constants, remaining, recovered);
            });
            double[] start = Indexing.gather(Internals.start(model), kept);
            return new Model(shared, model.values, Indexing.gather(model.given, kept), start);
        }
    }

    private record SerialForm(Blueprint blueprint) implements Serializable {
        @Serial
        private Object readResolve() {
            return new ModelBuilder(blueprint).build();
        }
    }

    private final transient Shared shared;
    private final double[] values;

    /** The initial values, with NaN where a formula gives them. */
    private final double[] given;

    private Model(Shared shared, double[] values, double[] given, double[] start) {
        super(shared, values, given, start);
        this.shared = shared;
        this.values = values;
        this.given = given;
    }

    /** Applies a blueprint's strata and resolves it, or throws with the builder's problems and any further ones. */
    static Model build(Blueprint source, List<Strata> strata, List<Jump> jumps, List<String> problems) {
        EquationAssembler.Result flowing =
                EquationAssembler.apply(source, () -> new CompartmentTree(source).names(), problems);
        StratifiedBlueprint stratified = StratifiedBlueprint.of(flowing.blueprint(), problems);
        Assembler.Result result = stratified.assemble(problems);
        ResolvedModel structure = result.structure();
        List<Flow> flows =
                Lists.map(structure.edges(), edge -> new Flow(edge, structure.compartments(), stratified.tree()));
        Shared shared = new Shared(
                flowing.source(),
                stratified.blueprint(),
                stratified.tree(),
                structure,
                ParameterValidator.of(structure),
                List.copyOf(strata),
                List.copyOf(jumps),
                result.constants(),
                flows,
                flowing.recovered());
        return new Model(shared, result.values(), result.given(), result.start());
    }

    /** Starts to describe a model. */
    public static ModelBuilder builder(String name) {
        return new ModelBuilder(Blueprint.empty(Objects.requireNonNull(name)));
    }

    /**
     * Starts on a variant of this model, at its present values. Strata are kept, and apply to what is added: a new flow
     * from {@code R} is one from each of its strata.
     */
    public ModelBuilder toBuilder() {
        return builderOf(blueprint());
    }

    /**
     * Returns this model with its compartments divided. A divided compartment's name then means its total, and the
     * flows made from one flow share its name.
     *
     * @throws ModelException with every way in which the strata do not fit the model
     */
    public Model stratify(Strata strata) {
        return toBuilder().stratify(strata).build();
    }

    /** Returns the stratifications, in the order in which they were applied. */
    public List<Strata> strata() {
        return shared.strata;
    }

    /**
     * Returns the strata that a compartment belongs to, one for each stratification that divides it.
     *
     * @throws ModelException if there is no such compartment
     */
    public List<Stratum> strataOf(String compartment) {
        return Stratum.of(shared.tree, node(compartment).cell());
    }

    /**
     * Returns the name that a compartment had before any stratification.
     *
     * @throws ModelException if there is no such compartment
     */
    public String unstratified(String compartment) {
        return node(compartment).base();
    }

    /** Selects everyone, to be narrowed to some strata as in {@code select().where("age", "0-4")}. */
    public Selection select() {
        return new Selection(this, shared, Map.of());
    }

    /** Returns the name. */
    public String name() {
        return shared.blueprint.name();
    }

    /** Returns the compartments, reservoirs included, in the order of every state and matrix. */
    public List<String> compartments() {
        return shared.structure.compartments();
    }

    /** Returns the compartments that hold no people. */
    public List<String> reservoirs() {
        return Lists.filter(compartments(), shared.blueprint.reservoirs()::contains);
    }

    /** Returns those of the {@link #reservoirs} that were declared as counters. */
    public List<String> counters() {
        return compartments().stream()
                .filter(shared.blueprint.counters()::contains)
                .toList();
    }

    /** Returns the parameters in the order of their declaration. */
    public List<Parameter> parameters() {
        return Lists.map(shared.blueprint.parameters().keySet(), this::parameter);
    }

    /**
     * Returns a parameter. One that a scenario changes has its value before the changes, here and in {@code with}.
     *
     * @throws ModelException if there is no such parameter, or values by stratum have replaced it
     */
    public Parameter parameter(String name) {
        return new Parameter(current(name).named(name));
    }

    /** Returns the derived quantities, N included, each after those that it uses. */
    public Map<String, Expression> definitions() {
        return vocabulary().definitions();
    }

    /** Returns the flows. */
    public List<Flow> flows() {
        return shared.flows;
    }

    /**
     * Returns the rate of change of a compartment, or of its total over strata.
     *
     * @throws TbDynamicsException if there is no such compartment
     */
    public Expression equation(String compartment) {
        return Expression.of(
                Operator.SUM,
                Lists.map(
                        vocabulary().members(compartment),
                        member ->
                                Equations.of(shared.structure).get(vocabulary().compartment(member))));
    }

    /**
     * Returns what looks wrong in the {@linkplain ModelBuilder#equation equations} that the model was given, such as a
     * term that one loses and another gains with a different coefficient. The model follows them all the same.
     */
    public List<String> warnings() {
        return shared.recovered.warnings();
    }

    /** Returns the sudden changes of the state, in the order in which they are made. */
    public List<Jump> jumps() {
        return shared.jumps;
    }

    /** Returns whether compartments and rates may be negative. */
    public boolean allowsNegative() {
        return shared.blueprint.allowsNegative();
    }

    /** Returns whether the state jumps, or any flow depends on the time, directly or through a table. */
    public boolean isTimeDependent() {
        return Equations.of(shared.structure).isTimeDependent();
    }

    /** Returns the initial state, at time 0. */
    public State initialState() {
        return new State(this, 0, Internals.start(this));
    }

    /**
     * Returns a state from a time and one value for each compartment, in the order of {@link #compartments}.
     *
     * @throws ModelException unless the time is finite and there is one finite value for each compartment
     */
    public State state(double time, double[] compartmentValues) {
        return new State(this, time, compartmentValues.clone());
    }

    /**
     * Returns a copy with another value for a parameter. One that varied in time becomes constant, at the cost of a
     * new build.
     *
     * @throws ModelException if the name is unknown, or the value breaks a range or a constraint or makes a rate
     *     negative
     */
    public Model with(String parameter, double value) {
        int index = vocabulary().parameter(parameter);
        if (index < 0) {
            return with(Map.of(parameter, value));
        }
        double[] changed = values.clone();
        changed[index] = value;
        return at(changed, shared.constants.get(index).admits(value));
    }

    /**
     * Returns a copy with other values for several parameters. Constraints are checked once all are set.
     *
     * @throws ModelException as {@link #with(String, double)} does
     */
    public Model with(Map<String, ? extends Number> parameters) {
        double[] changed = values.clone();
        boolean allowed = true;
        for (Map.Entry<String, ? extends Number> entry : parameters.entrySet()) {
            String own = vocabulary().ownValue(entry.getKey());
            if (!own.equals(entry.getKey()) && parameters.containsKey(own)) {
                throw new ModelException("'" + entry.getKey() + "' is given twice, once as '" + own + "'");
            }
            int index = vocabulary().parameter(own);
            if (index < 0) {
                Blueprint variant = blueprint();
                parameters.forEach((name, value) -> variant.parameters()
                        .put(vocabulary().ownValue(name), declared(name).with(value.doubleValue())));
                return builderOf(variant).build();
            }
            changed[index] = entry.getValue().doubleValue();
            allowed &= shared.constants.get(index).admits(changed[index]);
        }
        return at(changed, allowed);
    }

    /**
     * Returns a variant in which a parameter follows a table. This is a new build.
     *
     * @throws ModelException if the name is unknown, a value is out of range, or an initial value uses the parameter
     */
    public Model with(String parameter, TimeSeries table, Interpolation interpolation) {
        Blueprint variant = blueprint();
        variant.parameters()
                .put(vocabulary().ownValue(parameter), Parameter.varying(declared(parameter), table, interpolation));
        return builderOf(variant).build();
    }

    /**
     * Returns a copy with another initial value for a compartment. A total is divided by the initial fractions.
     *
     * @throws TbDynamicsException if there is no such compartment
     * @throws ModelException if the value is not finite, is negative where that is not allowed, or is that of a total
     *     whose strata have no fractions
     */
    public Model withInitial(String compartment, double value) {
        double[] changed = given.clone();
        List<String> problems = new ArrayList<>();
        for (String member : vocabulary().members(compartment)) {
            changed[vocabulary().compartment(member)] =
                    value * shared.tree.initialFraction(compartment, member, problems::add);
        }
        shared.blueprint.checkInitial(compartment, value, problems::add);
        return checked(values, changed, problems);
    }

    /**
     * Returns a variant that does not depend on time: {@code t} and every table keep their value at the given time, and
     * the state makes no jumps. Age bands with a {@link Demography} start at their sizes then, and keep them.
     *
     * @throws ModelException if the time is not finite, the values at that time are not allowed, or a rate uses a
     *     compartment that only jumps change
     */
    public Model frozenAt(double time) {
        if (!Double.isFinite(time)) {
            throw new ModelException("cannot freeze a model at t = " + time);
        }
        Blueprint variant = blueprint();
        variant.parameters()
                .replaceAll((name, parameter) -> parameter
                        .table()
                        .map(table -> parameter.with(table.at(time)))
                        .orElse(parameter));
        JumpConditions.whyIndispensable(shared.structure).ifPresent(reason -> {
            throw new ModelException("cannot freeze the model: " + reason);
        });
        variant.jumps().clear();
        BandTables.holdSizes(variant);
        variant.replaceUses(ResolvedModel.TIME, "(" + Numbers.exact(time) + ")");
        return new ModelBuilder(variant).build();
    }

    /** Returns the name, the equations, the derived quantities, the parameters, and any inferences and warnings. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner("\n  ").add(name());
        compartments().forEach(name -> text.add(name + "' = " + equation(name)));
        jumps().forEach(jump -> text.add(jump.toString()));
        definitions().forEach((name, definition) -> text.add(name + " = " + definition));
        parameters().forEach(parameter -> text.add(parameter.toString()));
        shared.recovered.notes().forEach(text::add);
        warnings().forEach(warning -> text.add("warning: " + warning));
        return text.toString();
    }

    CompartmentTree.Node node(String compartment) {
        return ModelException.translating(() -> shared.tree.require(compartment));
    }

    private ModelBuilder builderOf(Blueprint variant) {
        return new ModelBuilder(variant, shared.strata, shared.jumps);
    }

    /** Parameter sweeps make millions of copies, so one that passes the quick checks skips collecting problems. */
    private Model at(double[] newValues, boolean inRange) {
        if (inRange && shared.setup.isPlain(newValues)) {
            return new Model(shared, newValues, given, given);
        }
        List<String> problems = new ArrayList<>();
        for (int i = 0; !inRange && i < newValues.length; i++) {
            shared.constants.get(i).check(newValues[i], problems::add);
        }
        return checked(newValues, given, problems);
    }

    private Model checked(double[] newValues, double[] newGiven, List<String> problems) {
        double[] start = problems.isEmpty() ? shared.setup.start(newValues, newGiven, problems::add) : newGiven;
        if (!problems.isEmpty()) {
            throw new ModelException(name(), problems);
        }
        return new Model(shared, newValues, newGiven, start);
    }

    private ParameterDeclaration current(String name) {
        int index = vocabulary().parameter(name);
        return index < 0 ? declared(name) : declared(name).with(values[index]);
    }

    private ParameterDeclaration declared(String name) {
        ParameterDeclaration parameter =
                shared.blueprint.parameters().get(vocabulary().ownValue(name));
        if (parameter == null) {
            vocabulary().whyWithdrawn(name).ifPresent(reason -> {
                throw new ModelException(reason);
            });
            throw new ModelException(
                    shared.tree.names().contains(name)
                            ? "'" + name + "' is a compartment, not a parameter; withInitial sets its initial value"
                            : Names.unknown(
                                    "parameter",
                                    name,
                                    shared.blueprint.parameters().keySet()));
        }
        return parameter;
    }

    private SymbolTable vocabulary() {
        return shared.structure.vocabulary();
    }

    private boolean startsAsBuilt(int compartment) {
        String name = compartments().get(compartment);
        return !shared.blueprint.initialFormulas().containsKey(name)
                && given[compartment] == shared.blueprint.initialValues().getOrDefault(name, 0.0);
    }

    /** Returns a mutable description of this model at its present values. */
    private Blueprint blueprint() {
        Blueprint copy = shared.source.copy(name());
        copy.parameters()
                .replaceAll(
                        (name, declared) -> shared.blueprint.parameters().containsKey(name) ? current(name) : declared);
        for (int i = 0; i < given.length; i++) {
            if (!Double.isNaN(given[i]) && !startsAsBuilt(i)) {
                copy.initialFormulas().remove(compartments().get(i));
                copy.initialValues().put(compartments().get(i), given[i]);
            }
        }
        return copy;
    }

    @Serial
    private Object writeReplace() {
        return new SerialForm(blueprint());
    }
}
