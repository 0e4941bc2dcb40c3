package org.tbdynamics.reproduction;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.CancelledException;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.linear.Metzler;
import org.tbdynamics.internal.math.solve.ThresholdSearch;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.nextgeneration.NextGenerationMatrix;
import org.tbdynamics.internal.nextgeneration.SymbolicNextGenerationMatrix;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.NamedMatrix;
import org.tbdynamics.model.Parameter;
import org.tbdynamics.model.State;
import org.tbdynamics.model.SymbolicMatrix;
import org.tbdynamics.model.TimeSeries;
import org.tbdynamics.simulation.Trajectory;

/**
 * The basic reproduction number R0: the spectral radius of K = F V^-1, where F holds the rates of new infection and V
 * all other changes in the infected compartments, both linearised at the disease-free state. The method is that of van
 * den Driessche and Watmough, 2002, "Reproduction numbers and sub-threshold endemic equilibria for compartmental models
 * of disease transmission".
 *
 * <p>Results are computed when first asked for, and throw a {@link TbDynamicsException} if the model depends on
 * time, imports infection, has no disease-free state, or has a singular V. Immutable and thread-safe.
 */
public final class NextGeneration {
    // Exactly one of these two is null.
    private final @Nullable Model model;
    private final @Nullable BareMatrices bare;

    private final @Nullable BitSet chosen;
    private final boolean ignoreImports;
    private final boolean inProportions;

    /** Made on first use, with nothing prepared before, since a sweep of R0 alone makes millions of these analyses. */
    private volatile @Nullable DiseaseFreeLinearisation known;

    private NextGeneration(Model model, @Nullable BitSet chosen, boolean ignoreImports, boolean inProportions) {
        this.model = model;
        this.bare = null;
        this.chosen = chosen;
        this.ignoreImports = ignoreImports;
        this.inProportions = inProportions;
    }

    private NextGeneration(BareMatrices bare) {
        this.model = null;
        this.bare = bare;
        this.chosen = null;
        this.ignoreImports = false;
        this.inProportions = false;
    }

    /** Returns the analysis of a model at its parameter values. */
    public static NextGeneration of(Model model) {
        return new NextGeneration(Objects.requireNonNull(model), null, false, false);
    }

    /**
     * Returns the analysis of bare matrices, whose rows and columns are named x1, x2 and so on. It has R0, F, V, K,
     * the growth rate, strains, routes and type reproduction numbers, and refuses the results that need a model.
     *
     * @param f the rates of new infection
     * @param v the rates of all other changes
     * @throws TbDynamicsException unless they are square and of one size, F has no negative entry, and V is a
     *     non-singular M-matrix
     */
    public static NextGeneration of(double[][] f, double[][] v) {
        return new NextGeneration(new BareMatrices(f, v));
    }

    /** Names the infected compartments instead of inferring them. Leaving out an inferred one gives a warning. */
    public NextGeneration infected(String first, String... others) {
        return new NextGeneration(
                requireModel("choice of infected compartments"), indices(first, others), ignoreImports, inProportions);
    }

    /** Analyses the model as if the flows that import infection were not there. */
    public NextGeneration ignoringImports() {
        return new NextGeneration(requireModel("imports"), chosen, true, inProportions);
    }

    /**
     * Analyses the infected proportion of the population in place of the infected numbers. The {@link
     * #populationGrowthRate} is added to the diagonal of V, so {@link #r0} is above 1 just when that proportion grows.
     * Nothing changes if the population has a disease-free equilibrium.
     */
    public NextGeneration inProportions() {
        return new NextGeneration(requireModel("population"), chosen, ignoreImports, true);
    }

    /** Returns whether {@link #inProportions} was asked for. */
    public boolean isInProportions() {
        return inProportions;
    }

    /** Returns the model that is analysed. */
    public Model model() {
        return requireModel("model");
    }

    /**
     * Returns the basic reproduction number.
     *
     * @throws TbDynamicsException if the model has none, for one of the reasons that the class lists
     */
    public double r0() {
        if (bare != null) {
            return bare.generation().radius();
        }
        double direct = partition().directRadius(Internals.parameters(model()), inProportions);
        return Double.isNaN(direct) ? threshold().radius.get() : direct;
    }

    /**
     * Returns the infected compartments, which name the rows and columns of F, V and K. Unless given, they are those
     * from which an infectious compartment can be reached without a new infection, so people who may relapse count.
     */
    public List<String> infectedCompartments() {
        return bare != null ? bare.names : partition().names();
    }

    /** Returns R0 as a formula, checked against the number, or the reason why there is none. */
    public ClosedForm formula() {
        requireModel("formula");
        return formulas().largest(threshold().possibleCycles(), r0());
    }

    /** Returns the irreducible blocks of K, each with its own R0, in the order of their compartments. */
    public List<Strain> strains() {
        if (bare != null) {
            return bare.strains();
        }
        Formulas formulas = formulas();
        return Lists.map(PerronVectors.of(threshold()), mode -> new Strain(mode, formulas));
    }

    /**
     * Returns the strain that passes through a compartment: the largest, if its strata do not mix.
     *
     * @throws TbDynamicsException if no strain passes through the compartment
     */
    public Strain strain(String compartment) {
        List<Strain> strains = strains();
        List<String> members = bare != null ? List.of(compartment) : members(compartment);
        return strains.stream()
                .filter(strain -> !Collections.disjoint(strain.compartments(), members))
                .max(Comparator.comparingDouble(Strain::r0))
                .orElseThrow(() -> new TbDynamicsException(Names.unknown(
                        "compartment of a strain",
                        compartment,
                        strains.stream()
                                .flatMap(strain -> strain.compartments().stream())
                                .toList())));
    }

    /**
     * Returns the parts of R0, which add up to it. They are those of the largest strain, or of the first if several
     * tie.
     */
    public List<Route> routes() {
        return bare != null
                ? bare.routes()
                : dominant().stream().findFirst().map(PerronVectors::routes).orElse(List.of());
    }

    /**
     * Returns the type reproduction number T of the infections that enter or leave some compartments: preventing a
     * fraction 1 - 1/T of just those brings R0 to 1. See Roberts and Heesterbeek, 2003, "A new method for estimating
     * the effort required to control an infectious disease".
     *
     * @throws TbDynamicsException if the other infections sustain the disease by themselves
     */
    public double typeReproductionNumber(String first, String... others) {
        return bare != null ? bare.typeNumber(first, others) : threshold().typeNumber(indices(first, others));
    }

    /**
     * Returns the invasion reproduction number of the agent that a compartment carries: the R0 of that agent alone, at
     * the equilibrium that the others reach without it.
     *
     * @throws TbDynamicsException if the compartment carries no one agent, or the others have no such equilibrium
     */
    public double invasion(String compartment) {
        requireModel("invasion numbers");
        return Invasion.number(ordinary("invasion numbers"), compartment);
    }

    /**
     * Returns the exact (p / R0) dR0/dp for a parameter p, its effect on the disease-free state included. It is 0 for a
     * parameter at 0, whatever that parameter's effect.
     *
     * @throws TbDynamicsException if R0 is 0, strains tie with different elasticities, or the parameter would break a
     *     conservation law
     */
    public double elasticity(String parameter) {
        requireModel("elasticities");
        return new Elasticities(dominant()).of(parameter);
    }

    /** Returns the {@link #elasticity} for every parameter, or throws if one has none. */
    public Map<String, Double> elasticities() {
        requireModel("elasticities");
        return new Elasticities(dominant()).all();
    }

    /** Returns the exponential rate at which a small outbreak grows: the leading eigenvalue of F - V. */
    public double growthRate() {
        NextGenerationMatrix generation = generation();
        return Metzler.abscissa(
                generation.newInfections().plus(-1, generation.transfers()).toDense());
    }

    /**
     * Returns the exponential rate at which the population grows without disease, which is negative if it shrinks. It
     * is exactly 0 if the {@link #diseaseFreeState} is an equilibrium; otherwise that state is in proportions.
     */
    public double populationGrowthRate() {
        requireModel("population");
        return threshold().point.growthRate;
    }

    /**
     * Returns the nearest value of a parameter at which R0 is 1, or nothing if no value that the model allows gives
     * that. A parameter without a declared range is not made negative.
     */
    public OptionalDouble criticalValue(String parameter) {
        Parameter declared = requireModel("critical values").parameter(parameter);
        boolean keepsSign = Double.isInfinite(declared.minimum()) && declared.value() >= 0;
        return criticalValue(parameter, keepsSign ? 0 : declared.minimum(), declared.maximum());
    }

    /** Returns the {@link #criticalValue(String)} within a range. */
    public OptionalDouble criticalValue(String parameter, double minimum, double maximum) {
        if (!(minimum <= maximum)) {
            throw new TbDynamicsException(
                    "cannot search from " + Numbers.exact(minimum) + " to " + Numbers.exact(maximum));
        }
        double present = requireModel("critical values").parameter(parameter).value();
        // A model that has no R0 as it stands throws here, so that it is not said to have no critical value.
        double known = r0();
        return ThresholdSearch.of(
                value -> value == present
                        ? known
                        : new NextGeneration(model().with(parameter, value), chosen, ignoreImports, inProportions).r0(),
                present,
                minimum,
                maximum);
    }

    /**
     * Returns the disease-free state as formulas. That of a closed population is in terms of N.
     *
     * @throws TbDynamicsException unless its equations are linear or logistic
     */
    public Map<String, Expression> symbolicDiseaseFreeState() {
        requireModel("disease-free state");
        return formulas().diseaseFreeState();
    }

    /**
     * Returns the state that the model settles in without disease. A closed population keeps its initial size, and one
     * that grows or shrinks is given in proportions.
     */
    public State diseaseFreeState() {
        return requireModel("disease-free state").state(0, threshold().diseaseFree);
    }

    /** Returns F: the rate at which one member of each column's compartment makes new infections in each row's. */
    public NamedMatrix f() {
        return named(generation().newInfections().toDense());
    }

    /** Returns V: the rates of leaving each infected compartment on the diagonal, and minus those of moving off it. */
    public NamedMatrix v() {
        return named(generation().transfers().toDense());
    }

    /** Returns K = F V^-1: the new infections in each row's compartment from one person who enters each column's. */
    public NamedMatrix k() {
        return named(generation()
                .matrix(IntStream.range(0, infectedCompartments().size()).toArray()));
    }

    /** Returns F as expressions, in which the model's names stand for their values in {@link #diseaseFreeState}. */
    public SymbolicMatrix symbolicF() {
        requireModel("formulas");
        return symbolic(threshold().formulas.get()::newInfections);
    }

    /** Returns V as expressions, as {@link #symbolicF} does. */
    public SymbolicMatrix symbolicV() {
        requireModel("formulas");
        return symbolic(threshold().formulas.get()::transfers);
    }

    /** Returns K as expressions, as {@link #symbolicF} does. */
    public SymbolicMatrix symbolicK() {
        requireModel("formulas");
        return symbolic(threshold().formulas.get()::matrix);
    }

    /**
     * Returns the effective reproduction number: the infections that one case would cause if everything stayed as it is
     * in this state. It is R0 at the disease-free state and, without imports, 1 at an endemic equilibrium; for standard
     * incidence with one kind of susceptible it is R0 S / N. Reinfections count as infections, and with several strains
     * it is the largest strain's. A model needs no R0 to have one.
     *
     * @throws TbDynamicsException if the state is of another model, such as that of a scenario
     */
    public double effective(State state) {
        if (inProportions) {
            throw Exceptions.notApplicable(
                    "the effective reproduction number is of numbers; leave out inProportions()");
        }
        if (!Internals.haveSameRates(requireModel("effective reproduction number"), state.model())) {
            throw new TbDynamicsException(
                    "the state is of a model with other equations or parameter values than the one "
                            + "analysed; analyse the state's own model, or make a state of this one with "
                            + "model.state(time, values)");
        }
        InfectedSubsystem partition = partition();
        return partition
                .spread()
                .at(Internals.parameters(model()), state.time(), state.toArray(model()), partition.names())
                .radius();
    }

    /** Returns the effective reproduction number at {@code intervals + 1} evenly spaced times of a run. */
    public TimeSeries effective(Trajectory run, int intervals) {
        double[] times = run.times(intervals);
        return TimeSeries.of(
                times,
                Arrays.stream(times).map(time -> effective(run.state(time))).toArray());
    }

    /** Returns what must be said beside R0: compartments left out, imports ignored, a choice of disease-free states. */
    public List<String> warnings() {
        return bare != null ? List.of() : List.copyOf(threshold().warnings);
    }

    /** Returns R0 with its assumptions, or the reason why there is none. */
    @Override
    public String toString() {
        try {
            StringJoiner text = new StringJoiner("\n")
                    .add((inProportions ? "threshold of the infected proportion = " : "R0 = ") + Numbers.brief(r0()))
                    .add("infected compartments: " + Names.list(infectedCompartments()));
            if (bare != null) {
                return text.toString();
            }
            text.add("disease-free state" + (populationGrowthRate() == 0 ? ": " : ", in proportions: ")
                    + diseaseFreeState());
            if (populationGrowthRate() != 0) {
                text.add("without disease the population " + (populationGrowthRate() > 0 ? "grows" : "shrinks")
                        + " at the rate " + Numbers.brief(Math.abs(populationGrowthRate())));
            }
            warnings().forEach(warning -> text.add("warning: " + warning));
            return text.toString();
        } catch (CancelledException e) {
            throw e;
        } catch (TbDynamicsException e) {
            return "no R0: " + e.getMessage();
        }
    }

    /** Returns this analysis, for a result that only the constant-coefficient method has. */
    private NextGeneration ordinary(String result) {
        if (inProportions) {
            throw Exceptions.notApplicable("inProportions() does not apply to " + result);
        }
        return this;
    }

    private Model requireModel(String result) {
        if (model == null) {
            throw BareMatrices.needsModel(result);
        }
        return model;
    }

    private NextGenerationMatrix generation() {
        return bare != null ? bare.generation() : threshold().generation();
    }

    private List<String> members(String compartment) {
        SymbolTable vocabulary = Internals.structure(model()).vocabulary();
        return vocabulary.hasMembers(compartment) ? vocabulary.members(compartment) : List.of();
    }

    private List<PerronVectors> dominant() {
        return Lists.filter(
                PerronVectors.of(threshold()),
                mode -> mode.radius
                        >= (1 - PerronVectors.TIE) * threshold().radius.get());
    }

    private Formulas formulas() {
        // Matrices that are too large to print are never derived.
        Lazy<SymbolicNextGenerationMatrix> matrices = threshold().formulas;
        return new Formulas(
                threshold(),
                () -> "\nF =\n" + symbolic((i, j) -> matrices.get().newInfections(i, j)) + "\nV =\n"
                        + symbolic((i, j) -> matrices.get().transfers(i, j)));
    }

    private BitSet indices(String first, String... others) {
        BitSet set = new BitSet();
        Stream.concat(Stream.of(first), Arrays.stream(others))
                .flatMap(name -> Internals.structure(model()).vocabulary().members(name).stream())
                .forEach(name ->
                        set.set(Internals.structure(model()).vocabulary().requireCompartment(name)));
        return set;
    }

    private DiseaseFreeLinearisation threshold() {
        DiseaseFreeLinearisation found = known;
        if (found == null) {
            found = new DiseaseFreeLinearisation(model(), partition(), ignoreImports, inProportions);
            known = found;
        }
        return found;
    }

    private InfectedSubsystem partition() {
        ResolvedModel structure = Internals.structure(model());
        return chosen == null ? InfectedSubsystem.of(structure) : InfectedSubsystem.of(structure, chosen);
    }

    private SymbolicMatrix symbolic(BiFunction<Integer, Integer, Expression> entries) {
        return SymbolicMatrix.of(infectedCompartments(), infectedCompartments(), entries);
    }

    private NamedMatrix named(DMatrixRMaj matrix) {
        return NamedMatrix.of(infectedCompartments(), infectedCompartments(), matrix);
    }
}
