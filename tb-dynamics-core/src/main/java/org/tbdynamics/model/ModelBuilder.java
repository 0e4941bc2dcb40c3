package org.tbdynamics.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.declaration.Blueprint;
import org.tbdynamics.internal.model.declaration.FlowDeclaration;
import org.tbdynamics.internal.model.declaration.FlowKind;
import org.tbdynamics.internal.model.declaration.ParameterDeclaration;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.stratification.CompartmentTree;
import org.tbdynamics.internal.model.stratification.GeneratedFlows;
import org.tbdynamics.internal.model.stratification.Stages;
import org.tbdynamics.internal.structure.Restorable;
import org.tbdynamics.internal.util.text.Names;

/**
 * Describes a model. Declarations may come in any order, and rates are {@linkplain Expression expressions} over the
 * compartments, the parameters, the derived quantities, the time {@code t} and the population {@code N}. Nothing is
 * checked until {@link #build}, which throws with all the problems at once. Not thread-safe.
 */
@SuppressWarnings("exports") // The superclass has no public member.
public final class ModelBuilder extends Restorable {
    private final List<String> problems = new ArrayList<>();
    private final Set<String> compartments;
    private final Set<String> flowNames = new HashSet<>();
    private final Set<String> started = new HashSet<>();
    private final CompartmentTree inherited;
    private final TypedEquations equations;

    // The caller's own objects for the draft's strata and jumps, which the model hands back.
    private final List<Strata> strata;
    private final List<Jump> jumps;

    private Blueprint draft;
    private @Nullable String lastParameter;
    private int lastFlow = -1;

    ModelBuilder(Blueprint draft) {
        this(
                draft,
                draft.strata().stream().map(Strata::new).toList(),
                draft.jumps().stream().map(Jump::new).toList());
    }

    ModelBuilder(Blueprint draft, List<Strata> strata, List<Jump> jumps) {
        super((builder, stored) -> ((ModelBuilder) builder).add(Strata.restore(stored)));
        this.draft = draft;
        this.strata = new ArrayList<>(strata);
        this.jumps = new ArrayList<>(jumps);
        this.inherited = new CompartmentTree(draft);
        this.equations = new TypedEquations(draft);
        this.compartments = new HashSet<>(draft.compartments());
        draft.flows().forEach(flow -> flowNames.add(flow.name()));
    }

    /** Gives the model another name. */
    public ModelBuilder name(String name) {
        draft = draft.copy(Objects.requireNonNull(name));
        return this;
    }

    /** Adds compartments of people. Each starts empty unless given an {@link #initial} value. */
    public ModelBuilder compartments(String... names) {
        for (String name : names) {
            if (isFree(name)) {
                compartments.add(name);
                draft.compartments().add(name);
            }
        }
        return movedOn();
    }

    /** Adds a compartment that holds no people, such as bacteria. It is not in N and has no {@link #mortality}. */
    public ModelBuilder reservoir(String name) {
        draft.reservoirs().add(name);
        return compartments(name);
    }

    /**
     * Adds a running total, such as cumulative cases: a {@link #reservoir} that any flow may enter, and that none may
     * leave or read. People who move into it leave N, and {@link #shedding} counts them without moving them.
     */
    public ModelBuilder counter(String name) {
        draft.counters().add(name);
        return reservoir(name);
    }

    /**
     * Divides a compartment into Erlang stages, named {@code E_stage1} and so on; its own name is then their total.
     * Entries and the initial value go to the first. Transitions leave the last at {@code count} times their rate, and
     * people advance at {@code count} times the sum of those rates. Mortality, outflows, shedding and infections act on
     * all. A later call replaces an earlier one.
     */
    public ModelBuilder stages(String compartment, int count) {
        inherited.firstStages(compartment).forEach((stage, whole) -> {
            if (count == 1 && draft.initialValues().containsKey(stage)) {
                draft.initialFormulas().remove(whole);
                draft.initialValues().put(whole, draft.initialValues().remove(stage));
            }
        });
        draft.stages().put(Objects.requireNonNull(compartment), count);
        return movedOn();
    }

    /** Adds a parameter. */
    public ModelBuilder parameter(String name, double value) {
        return add(ParameterDeclaration.of(name, value));
    }

    /** Adds a parameter with a description. */
    public ModelBuilder parameter(String name, double value, String description) {
        return parameter(name, value).describedAs(description);
    }

    /** Adds a parameter that varies in time. */
    public ModelBuilder parameter(String name, TimeSeries table, Interpolation interpolation) {
        return add(Parameter.varying(ParameterDeclaration.of(name, 0), table, interpolation));
    }

    /** Describes the parameter added last. */
    public ModelBuilder describedAs(String description) {
        return amendParameter("describedAs", parameter -> parameter.describedAs(description));
    }

    /** Limits the parameter added last to a closed range, here and in every {@link Model#with} copy. */
    public ModelBuilder within(double minimum, double maximum) {
        return amendParameter("within", parameter -> parameter.within(minimum, maximum));
    }

    /** Names a derived quantity, for use in rates and outputs. Defining {@code N} replaces the sum of all people. */
    public ModelBuilder define(String name, String expression) {
        if (isFree(name)) {
            draft.definitions().put(name, Objects.requireNonNull(expression));
        }
        return movedOn();
    }

    /**
     * Requires a condition such as {@code "p + q <= 1"}. One on parameters alone is checked when they are set, and one
     * on the state or the time after each step of a simulation.
     */
    public ModelBuilder constraint(String condition) {
        draft.constraints().add(Objects.requireNonNull(condition));
        return movedOn();
    }

    /** Adds arrivals from outside, in people per unit time. */
    public ModelBuilder inflow(String to, String rate) {
        return inflow(Split.whole(to), rate);
    }

    /** Adds arrivals from outside, in people per unit time, divided between compartments. */
    public ModelBuilder inflow(Split to, String rate) {
        return add(FlowKind.INFLOW, null, Objects.requireNonNull(to), rate, List.of());
    }

    /** Adds a move between compartments at a rate per head. */
    public ModelBuilder transition(String from, String to, String perCapitaRate) {
        return transition(from, Split.whole(to), perCapitaRate);
    }

    /** Adds a move at a rate per head, divided between compartments. */
    public ModelBuilder transition(String from, Split to, String perCapitaRate) {
        return add(
                FlowKind.TRANSITION,
                Objects.requireNonNull(from),
                Objects.requireNonNull(to),
                perCapitaRate,
                List.of());
    }

    /** Adds departures from the model at a rate per head. */
    public ModelBuilder outflow(String from, String perCapitaRate) {
        return add(FlowKind.OUTFLOW, Objects.requireNonNull(from), null, perCapitaRate, List.of());
    }

    /** Adds deaths at a rate per head from every compartment of people, those added later too. */
    public ModelBuilder mortality(String perCapitaRate) {
        return add(FlowKind.MORTALITY, null, null, perCapitaRate, List.of());
    }

    /**
     * Adds a flow at an absolute rate, in people per unit time. The rate must fall to zero as {@code from} empties.
     *
     * @param from the compartment drained, or null for a flow from outside
     * @param to the compartment filled, or null for a flow that leaves the model
     */
    public ModelBuilder flow(@Nullable String from, @Nullable String to, String rate) {
        return add(FlowKind.GENERAL, from, to == null ? null : Split.whole(to), rate, List.of());
    }

    /** Adds to a reservoir at a rate for each member of {@code from}, which is not drained. */
    public ModelBuilder shedding(String from, String reservoir, String perCapitaRate) {
        return add(FlowKind.SHEDDING, Objects.requireNonNull(from), Split.whole(reservoir), perCapitaRate, List.of());
    }

    /** Adds new infections, at the sum of the incidences. */
    public ModelBuilder infection(String from, String to, Incidence... incidences) {
        return infection(from, Split.whole(to), incidences);
    }

    /** Adds new infections, at the sum of the incidences, divided between compartments. */
    public ModelBuilder infection(String from, Split to, Incidence... incidences) {
        return add(
                FlowKind.INFECTION, Objects.requireNonNull(from), Objects.requireNonNull(to), "", List.of(incidences));
    }

    /**
     * Gives a compartment's rate of change as a paper prints it. {@link #build} recovers the flows from all the
     * equations together, and infers which are new infections. Declared flows add to them. In a variant of a
     * model, this replaces the equation that the compartment had.
     */
    public ModelBuilder equation(String compartment, String rateOfChange) {
        equations.put(draft, compartment, Objects.requireNonNull(rateOfChange)).ifPresent(problems::add);
        return movedOn();
    }

    /** Adds a sudden change of the state, such as a round of vaccination, made when a condition turns true. */
    public ModelBuilder jump(Jump jump) {
        draft.jumps().add(jump.declaration());
        jumps.add(jump);
        return movedOn();
    }

    /**
     * Lets compartments and rates be negative, as in equations that are not about people. Such a model can be
     * simulated, but R0, equilibria and global stability throw.
     */
    public ModelBuilder allowNegative() {
        draft = draft.copy(draft.name(), true);
        return this;
    }

    /**
     * Names the flow added last. Unnamed flows are called {@code E->I}, {@code ->S}, {@code I->}, {@code S->I|E} or
     * {@code mortality}, with {@code #2}, {@code #3} and so on after a name that is taken.
     */
    public ModelBuilder named(String name) {
        if (lastFlow < 0) {
            return problem("named(\"" + name + "\") must follow a flow");
        }
        FlowDeclaration flow = draft.flows().get(lastFlow);
        if (name.isBlank() || (!name.equals(flow.name()) && !flowNames.add(name))) {
            return problem(name.isBlank() ? "a flow's name cannot be blank" : "duplicate flow name '" + name + "'");
        }
        if (!name.equals(flow.name())) {
            flowNames.remove(flow.name());
        }
        draft.flows().set(lastFlow, flow.named(name));
        return this;
    }

    /** Makes the flow added last take the name and place of another, which may be one that strata made. */
    public ModelBuilder replacing(String flowName) {
        if (lastFlow < 0) {
            return problem("replacing(\"" + flowName + "\") must follow a flow");
        }
        FlowDeclaration replacement = draft.flows().remove(lastFlow);
        flowNames.remove(replacement.name());
        lastFlow = remove(flowName);
        if (lastFlow >= 0) {
            flowNames.add(flowName);
            draft.flows().add(lastFlow, replacement.named(flowName));
        }
        return this;
    }

    /** Removes a flow by its name, which may be that of one that strata made, such as {@code ageing}. */
    public ModelBuilder removeFlow(String name) {
        remove(name);
        lastFlow = -1;
        return this;
    }

    /**
     * Removes a compartment and its initial value. Flows that use it must be removed or replaced as well, and {@link
     * #build} names any that were not: dropping them unasked would change R0 unnoticed.
     */
    public ModelBuilder removeCompartment(String name) {
        if (!compartments.remove(name)) {
            return problem(Names.unknown("compartment", name, draft.compartments()));
        }
        draft.compartments().remove(name);
        draft.reservoirs().remove(name);
        draft.counters().remove(name);
        draft.stages().remove(name);
        draft.equations().remove(name);
        clearInitial(name);
        started.remove(name);
        return this;
    }

    /** Puts a new compartment in another's place: in the state, the flows, the expressions and the initial values. */
    public ModelBuilder replaceCompartment(String old, String name) {
        if (!compartments.contains(old)) {
            return problem(Names.unknown("compartment", old, draft.compartments()));
        }
        if (isFree(name)) {
            draft.renameCompartment(old, name);
            refreshStrata();
            jumps.clear();
            draft.jumps().forEach(renamed -> jumps.add(new Jump(renamed)));
            compartments.remove(old);
            compartments.add(name);
            flowNames.clear();
            draft.flows().forEach(flow -> flowNames.add(flow.name()));
        }
        return this;
    }

    /** Removes a parameter, which may then be declared anew. */
    public ModelBuilder removeParameter(String name) {
        lastParameter = null;
        return draft.parameters().remove(name) != null
                ? this
                : problem(Names.unknown("parameter", name, draft.parameters().keySet()));
    }

    /** Removes a derived quantity, which may then be declared anew. */
    public ModelBuilder removeDefinition(String name) {
        return draft.definitions().remove(name) != null
                ? this
                : problem(Names.unknown(
                        "derived quantity", name, draft.definitions().keySet()));
    }

    /** Removes a constraint, given as it was written. */
    public ModelBuilder removeConstraint(String condition) {
        return draft.constraints().remove(condition)
                ? this
                : problem(Names.unknown("constraint", condition, draft.constraints()));
    }

    /** Sets a compartment's initial value. */
    public ModelBuilder initial(String compartment, double value) {
        start(compartment);
        draft.initialValues().put(compartment, value);
        return movedOn();
    }

    /** Sets a compartment's initial value to an expression of the parameters, such as {@code "Lambda / mu"}. */
    public ModelBuilder initial(String compartment, String expression) {
        start(compartment);
        draft.initialFormulas().put(compartment, Objects.requireNonNull(expression));
        return movedOn();
    }

    /**
     * Returns the model. The builder stays usable.
     *
     * @throws ModelException with every problem found
     */
    public Model build() {
        Blueprint source = draft.copy(draft.name());
        List<String> found = new ArrayList<>(problems);
        found.addAll(Stages.dropInvalid(source));
        return ModelException.translating(() -> Model.build(source, strata, jumps, found));
    }

    /** Adds a stratification, and a parameter for each number that it gives by stratum. */
    ModelBuilder stratify(Strata added) {
        if (strata.stream().anyMatch(earlier -> earlier.name().equals(added.name()))) {
            throw new ModelException(draft.name(), List.of("it is already stratified by " + added.name()));
        }
        added.declaration().parameters(draft.parameters()).forEach(this::add);
        added.declaration().definitions().forEach(this::define);
        return add(added);
    }

    private ModelBuilder add(Strata added) {
        draft.strata().add(added.declaration());
        strata.add(added);
        return this;
    }

    private ModelBuilder add(ParameterDeclaration parameter) {
        if (isFree(parameter.name())) {
            draft.parameters().put(parameter.name(), parameter);
        }
        lastParameter = parameter.name();
        lastFlow = -1;
        return this;
    }

    private ModelBuilder add(
            FlowKind kind, @Nullable String from, @Nullable Split to, String rate, List<Incidence> incidences) {
        FlowDeclaration flow = new FlowDeclaration(
                "",
                kind,
                from,
                to == null ? List.of() : to.declaration(),
                Objects.requireNonNull(rate),
                incidences.stream().map(Incidence::declaration).toList());
        String name = flow.defaultName();
        for (int count = 2; equations.recovers(name) || !flowNames.add(name); count++) {
            name = flow.defaultName() + "#" + count;
        }
        lastParameter = null;
        lastFlow = draft.flows().size();
        draft.flows().add(flow.named(name));
        return this;
    }

    private ModelBuilder amendParameter(String method, UnaryOperator<ParameterDeclaration> change) {
        if (lastParameter == null) {
            return problem(method + "(..) must follow a parameter");
        }
        draft.parameters().computeIfPresent(lastParameter, (name, parameter) -> change.apply(parameter));
        return this;
    }

    /** Removes a flow, and returns the place for one that replaces it, or -1 after recording a problem. */
    private int remove(String name) {
        equations.dissolveFor(name, draft, flowNames::add, problems::add);
        int index = draft.flows().stream().map(FlowDeclaration::name).toList().indexOf(name);
        if (index >= 0) {
            flowNames.remove(draft.flows().remove(index).name());
            return index;
        }
        Optional<String> problem = GeneratedFlows.remove(draft, name);
        problem.ifPresentOrElse(problems::add, this::refreshStrata);
        return problem.isPresent() ? -1 : draft.flows().size();
    }

    private void refreshStrata() {
        strata.clear();
        draft.strata().forEach(changed -> strata.add(new Strata(changed)));
    }

    private void start(String compartment) {
        if (!started.add(compartment)) {
            problems.add("duplicate initial value for '" + compartment + "'");
        }
        clearInitial(compartment);
    }

    /** Forgets a compartment's initial value, and those that its strata had before this builder. */
    private void clearInitial(String compartment) {
        Predicate<String> cleared = name -> !started.contains(name) && inherited.isWithin(name, compartment);
        if (inherited.totals().containsKey(compartment)) {
            draft.initialValues().keySet().removeIf(cleared);
            draft.initialFormulas().keySet().removeIf(cleared);
        }
        draft.initialValues().remove(compartment);
        draft.initialFormulas().remove(compartment);
    }

    private boolean isFree(String name) {
        String holder = compartments.contains(name)
                ? "compartment"
                : draft.parameters().containsKey(name)
                        ? "parameter"
                        : draft.definitions().containsKey(name) ? "derived quantity" : null;
        if (holder != null) {
            problems.add("duplicate name '" + name + "': it is already a " + holder);
        } else if (name.equals(ResolvedModel.TIME)) {
            problems.add("'t' is the time; choose another name");
        } else if (!Expression.isName(name)) {
            problems.add(
                    "'" + Names.shorten(name) + "' is not a name: use a letter or '_', then letters, digits and '_'");
        } else {
            return true;
        }
        return false;
    }

    /** Keeps {@link #named}, {@link #within} and the like from reaching back past another declaration. */
    private ModelBuilder movedOn() {
        lastParameter = null;
        lastFlow = -1;
        return this;
    }

    private ModelBuilder problem(String problem) {
        problems.add(problem);
        return this;
    }
}
