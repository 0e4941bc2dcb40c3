package org.tbdynamics.reproduction;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;
import org.tbdynamics.CancelledException;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.linear.Metzler;
import org.tbdynamics.internal.nextgeneration.NextGenerationMatrix;
import org.tbdynamics.internal.util.Exceptions;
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
 * time and no {@link #period(double) period} is given, imports infection, has no disease-free state, or has a singular
 * V. Immutable and thread-safe.
 */
public final class NextGeneration {
    // Exactly one of these two is null.
    private final @Nullable ModelAnalysis analysis;
    private final @Nullable BareMatrices bare;

    private NextGeneration(ModelAnalysis analysis) {
        this.analysis = analysis;
        this.bare = null;
    }

    private NextGeneration(BareMatrices bare) {
        this.analysis = null;
        this.bare = bare;
    }

    /** Returns the analysis of a model at its parameter values. */
    public static NextGeneration of(Model model) {
        return new NextGeneration(new ModelAnalysis(Objects.requireNonNull(model)));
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

    /**
     * Names the infected compartments instead of inferring them. Leaving out an inferred one gives a warning, as does
     * a flow into them that acts as an infection without being declared as one.
     */
    public NextGeneration infected(String first, String... others) {
        ModelAnalysis own = ofModel("choice of infected compartments");
        return new NextGeneration(own.withInfected(own.indices(first, others)));
    }

    /** Analyses the model as if the flows that import infection were not there. */
    public NextGeneration ignoringImports() {
        return new NextGeneration(ofModel("imports").withoutImports());
    }

    /**
     * Analyses the infected proportion of the population in place of the infected numbers. The {@link
     * #populationGrowthRate} is added to the diagonal of V, so {@link #r0} is above 1 just when that proportion grows.
     * Nothing changes if the population has a disease-free equilibrium.
     */
    public NextGeneration inProportions() {
        return new NextGeneration(ofModel("population").ofProportions());
    }

    /** Returns whether {@link #inProportions} was asked for. */
    public boolean isInProportions() {
        return analysis != null && analysis.inProportions;
    }

    /**
     * Analyses a model whose rates and jumps repeat. Its {@link #r0} is that of Bacaër and Guernaoui, computed as Wang
     * and Zhao do: the λ at which the monodromy matrix of F(t) / λ - V(t), along the periodic disease-free state, has
     * the spectral radius 1. Results throw if the model does not repeat with this period. Formulas, matrices, strains,
     * routes, type and invasion numbers are refused.
     *
     * @param period in the model's unit of time; a multiple of the shortest gives the same R0
     * @throws TbDynamicsException unless it is positive and finite
     */
    public NextGeneration period(double period) {
        return new NextGeneration(ofModel("periodic R0").withPeriod(period));
    }

    /** Returns the {@link #period(double) period}, if one was given. */
    public OptionalDouble period() {
        return analysis != null && analysis.isPeriodic() ? OptionalDouble.of(analysis.period) : OptionalDouble.empty();
    }

    /** Returns the model that is analysed. */
    public Model model() {
        return ofModel("model").model;
    }

    /**
     * Returns the basic reproduction number.
     *
     * @throws TbDynamicsException if the model has none, for one of the reasons that the class lists
     */
    public double r0() {
        return bare != null ? bare.generation().radius() : ofModel("R0").r0();
    }

    /**
     * Returns the infected compartments, which name the rows and columns of F, V and K. Unless given, they are those
     * from which an infectious compartment can be reached without a new infection, so people who may relapse count.
     */
    public List<String> infectedCompartments() {
        return bare != null ? bare.names : ofModel("compartments").partition().names();
    }

    /** Returns R0 as a formula, checked against the number, or the reason why there is none. */
    public ClosedForm formula() {
        return ordinary("formula").formula();
    }

    /** Returns the irreducible blocks of K, each with its own R0, in the order of their compartments. */
    public List<Strain> strains() {
        if (bare != null) {
            return bare.strains();
        }
        ModelAnalysis own = ordinary("list of strains");
        Formulas formulas = own.formulas();
        return Lists.map(PerronVectors.of(own.threshold()), mode -> new Strain(mode, formulas, own.inProportions));
    }

    /**
     * Returns the strain that passes through a compartment: the largest, if its strata do not mix.
     *
     * @throws TbDynamicsException if no strain passes through the compartment
     */
    public Strain strain(String compartment) {
        List<Strain> strains = strains();
        List<String> members =
                bare != null ? List.of(compartment) : ofModel("strata").members(compartment);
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
                : ordinary("routes").dominant().stream()
                        .findFirst()
                        .map(PerronVectors::routes)
                        .orElse(List.of());
    }

    /**
     * Returns the type reproduction number T of the infections that enter or leave some compartments: preventing a
     * fraction 1 - 1/T of just those brings R0 to 1. See Roberts and Heesterbeek, 2003, "A new method for estimating
     * the effort required to control an infectious disease".
     *
     * @throws TbDynamicsException if the other infections sustain the disease by themselves
     */
    public double typeReproductionNumber(String first, String... others) {
        if (bare != null) {
            return bare.typeNumber(first, others);
        }
        ModelAnalysis own = ordinary("type reproduction numbers");
        return own.threshold().typeNumber(own.indices(first, others));
    }

    /**
     * Returns the invasion reproduction number of the agent that a compartment carries: the R0 of that agent alone, at
     * the equilibrium that the others reach without it. It is above 1 exactly when that equilibrium is unstable to the
     * agent. In a population that changes size it is the threshold of the agent's proportion.
     *
     * @throws TbDynamicsException if the compartment carries no one agent, or unless the others persist without it at
     *     exactly one stable equilibrium
     */
    public double invasion(String compartment) {
        return ordinary("invasion numbers").invasions().number(compartment);
    }

    /**
     * Returns each agent's invasion number and whether it persists, or an empty list unless two agents infect the same
     * people. Each call searches for the equilibria.
     */
    public List<Invasion> invasions() {
        return ordinary("invasion numbers").invasions().all();
    }

    /**
     * Returns the exact (p / R0) dR0/dp for a parameter p, its effect on the disease-free state included. It is 0 for a
     * parameter at 0, whatever that parameter's effect. For a periodic R0 it is a difference quotient, good to about
     * 1e-7, and a parameter that is the period or the frequency takes the period with it.
     *
     * @throws TbDynamicsException if R0 is 0, strains tie with different elasticities, or the parameter would break a
     *     conservation law or the model's periodicity
     */
    public double elasticity(String parameter) {
        ModelAnalysis own = ofModel("elasticities");
        return own.isPeriodic()
                ? new PeriodicSensitivity(own.periodic()).elasticity(parameter)
                : new Elasticities(own.dominant()).of(parameter);
    }

    /**
     * Returns the {@link #elasticity} as a formula in the parameters, checked against the numbers at the model's values
     * and at others. With several strains it chooses by {@code if} that of the largest. A closed population has its
     * initial size.
     *
     * @throws TbDynamicsException if there is no elasticity, or R0 has no {@link #formula} in the parameters
     */
    public Expression elasticityFormula(String parameter) {
        ModelAnalysis own = ordinary("formula");
        return ElasticityFormulas.of(own.model, other -> new NextGeneration(own.withModel(other)), parameter);
    }

    /**
     * Returns the {@link #elasticity} for every parameter, or throws if one has none. A parameter that cannot change
     * while the model stays periodic is left out.
     */
    public Map<String, Double> elasticities() {
        ModelAnalysis own = ofModel("elasticities");
        return own.isPeriodic()
                ? new PeriodicSensitivity(own.periodic()).elasticities()
                : new Elasticities(own.dominant()).all();
    }

    /**
     * Returns the factor by which a small outbreak grows in one period: the spectral radius of the monodromy matrix of
     * F(t) - V(t). It is above 1 exactly when R0 is.
     *
     * @throws TbDynamicsException if no period was given, or the factor overflows
     */
    public double floquetMultiplier() {
        if (analysis == null || !analysis.isPeriodic()) {
            throw Exceptions.notApplicable(
                    "a Floquet multiplier needs a model and its period; give that with period(T)");
        }
        return analysis.periodic().multiplier();
    }

    /**
     * Returns the exponential rate at which a small outbreak grows: the leading eigenvalue of F - V, or the logarithm
     * of the {@link #floquetMultiplier} over the period.
     */
    public double growthRate() {
        if (analysis != null && analysis.isPeriodic()) {
            return analysis.periodic().growthRate();
        }
        NextGenerationMatrix generation = generation();
        return Metzler.abscissa(
                generation.newInfections().plus(-1, generation.transfers()).toDense());
    }

    /**
     * Returns the exponential rate at which the population grows without disease, which is negative if it shrinks. It
     * is exactly 0 if the {@link #diseaseFreeState} is an equilibrium; otherwise that state is in proportions.
     */
    public double populationGrowthRate() {
        ModelAnalysis own = ofModel("population");
        return own.isPeriodic() ? own.periodic().orbit.growthRate() : own.threshold().point.growthRate;
    }

    /**
     * Returns the nearest value of a parameter at which R0 is 1, or nothing if no value that the model allows gives
     * that. A parameter without a declared range is not made negative. For a periodic R0 it is not made more than a
     * million times its size either, nor is the period changed more than a thousandfold.
     */
    public OptionalDouble criticalValue(String parameter) {
        Parameter declared = ofModel("critical values").model.parameter(parameter);
        boolean keepsSign = Double.isInfinite(declared.minimum()) && declared.value() >= 0;
        return criticalValue(parameter, keepsSign ? 0 : declared.minimum(), declared.maximum());
    }

    /** Returns the {@link #criticalValue(String)} within a range. */
    public OptionalDouble criticalValue(String parameter, double minimum, double maximum) {
        if (!(minimum <= maximum)) {
            throw new TbDynamicsException(
                    "cannot search from " + Numbers.exact(minimum) + " to " + Numbers.exact(maximum));
        }
        return ofModel("critical values").criticalValue(parameter, minimum, maximum);
    }

    /**
     * Returns the disease-free state as formulas. That of a closed population is in terms of N.
     *
     * @throws TbDynamicsException unless its equations are linear or logistic
     */
    public Map<String, Expression> symbolicDiseaseFreeState() {
        return ordinary("formulas for a disease-free state").formulas().diseaseFreeState();
    }

    /**
     * Returns the state that the model settles in without disease. A closed population keeps its initial size, and one
     * that grows or shrinks is given in proportions. A periodic one is given at the start of a period, after any jump
     * at that time, so a simulation from it follows the cycle.
     */
    public State diseaseFreeState() {
        ModelAnalysis own = ofModel("disease-free state");
        return own.isPeriodic() ? own.periodic().diseaseFreeState() : own.model.state(0, own.threshold().diseaseFree);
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
        ModelAnalysis own = ordinary("formulas");
        return own.symbolic(own.threshold().formulas.get()::newInfections);
    }

    /** Returns V as expressions, as {@link #symbolicF} does. */
    public SymbolicMatrix symbolicV() {
        ModelAnalysis own = ordinary("formulas");
        return own.symbolic(own.threshold().formulas.get()::transfers);
    }

    /** Returns K as expressions, as {@link #symbolicF} does. */
    public SymbolicMatrix symbolicK() {
        ModelAnalysis own = ordinary("formulas");
        return own.symbolic(own.threshold().formulas.get()::matrix);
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
        return ofModel("effective reproduction number").effective(state);
    }

    /** Returns the effective reproduction number at {@code intervals + 1} evenly spaced times of a run. */
    public TimeSeries effective(Trajectory run, int intervals) {
        double[] times = run.times(intervals);
        return TimeSeries.of(
                times,
                Arrays.stream(times).map(time -> effective(run.state(time))).toArray());
    }

    /**
     * Returns what must be said beside R0: compartments left out, imports ignored, a choice of disease-free states,
     * and the {@linkplain Model#warnings model's own warnings}.
     */
    public List<String> warnings() {
        return analysis == null
                ? List.of()
                : List.copyOf(analysis.isPeriodic() ? analysis.periodic().warnings : analysis.threshold().warnings);
    }

    /** Returns R0 with its assumptions, or the reason why there is none. */
    @Override
    public String toString() {
        try {
            if (analysis != null && analysis.isPeriodic()) {
                return analysis.periodic().toString();
            }
            StringJoiner text = new StringJoiner("\n")
                    .add((isInProportions() ? "threshold of the infected proportion = " : "R0 = ")
                            + Numbers.brief(r0()))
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
            InvasionAnalysis.summary(this).ifPresent(text::add);
            warnings().forEach(warning -> text.add("warning: " + warning));
            return text.toString();
        } catch (CancelledException e) {
            throw e;
        } catch (TbDynamicsException e) {
            return "no R0: " + e.getMessage();
        }
    }

    /** Returns the analysis of the model, for a result that bare matrices do not have. */
    private ModelAnalysis ofModel(String result) {
        if (analysis == null) {
            throw BareMatrices.needsModel(result);
        }
        return analysis;
    }

    /** Returns it for a result that a periodic model does not have either. */
    private ModelAnalysis ordinary(String result) {
        ModelAnalysis own = ofModel(result);
        if (own.isPeriodic()) {
            throw Exceptions.notApplicable("a periodic R0 has no " + result
                    + "; model.frozenAt(time), without period(T), gives the model as it is at one time");
        }
        return own;
    }

    private NextGenerationMatrix generation() {
        return bare != null
                ? bare.generation()
                : ordinary("constant matrices F, V and K").threshold().generation();
    }

    private NamedMatrix named(DMatrixRMaj matrix) {
        return NamedMatrix.of(infectedCompartments(), infectedCompartments(), matrix);
    }
}
