package org.tbdynamics.stability;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;
import org.tbdynamics.internal.stability.certificate.LimitSystem;
import org.tbdynamics.internal.stability.check.ComparisonBounds;
import org.tbdynamics.internal.stability.check.LowerBounds;
import org.tbdynamics.internal.stability.check.RateProperties;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.proof.ProofMethod;
import org.tbdynamics.internal.stability.search.LimitSystemSearch;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.model.Model;

/**
 * Statements about all the solutions of a model, at its parameter values or {@linkplain #forAllParameters for all}:
 * whether an equilibrium attracts them, and whether they stay positive, bounded and infected. They throw a {@link
 * TbDynamicsException} for a model that depends on time, jumps, rounds its state or allows negative values. Where
 * totals are conserved, a statement about limits covers the solutions with the totals of the initial state, and says
 * so. Without a declared infection, the statements about disease are undecided. Counters, and other reservoirs that the
 * rest of the model does not read, are left out. For a population that grows or shrinks, the statements about disease
 * are about its proportions. Immutable.
 */
public final class GlobalStability {
    private static final int MAX_COMPARTMENTS = 100;
    private static final int MAX_RUNS = 100_000;
    private static final String RESULT = "global stability";

    /** The statements about disease, with the side of 1 on which R0 is expected to make each true. */
    private enum Claim {
        DISEASE_FREE("the disease-free equilibrium attracts every solution", Proof.Threshold.BELOW_ONE),
        ENDEMIC("the endemic equilibrium attracts every positive solution", Proof.Threshold.ABOVE_ONE),
        PERSISTENCE("the infection persists uniformly", Proof.Threshold.ABOVE_ONE);

        final String words;
        final Proof.Threshold threshold;

        Claim(String words, Proof.Threshold threshold) {
            this.words = words;
            this.threshold = threshold;
        }
    }

    /** A reduced model, and what is known of its rates. */
    private static final class Subject {
        final ReducedModel reduced;
        final Model model;
        final Lazy<RateProperties> facts;
        final Lazy<InvariantRegion> region;
        final Lazy<String> sameTotals;
        final Lazy<List<Hypothesis>> positive;

        Subject(ReducedModel reduced) {
            this.reduced = reduced;
            this.model = reduced.model();
            this.facts = new Lazy<>(() -> new RateProperties(model));
            this.region = new Lazy<>(() -> ComparisonBounds.of(facts.get()));
            this.sameTotals = new Lazy<>(() -> Statement.sameTotals(reduced, region.get()));
            this.positive = new Lazy<>(() -> checkPositivity(facts.get()));
        }
    }

    private final Subject people;

    /** What the statements about disease are about: the people, or their proportions. */
    private final Lazy<Subject> disease;

    private final Equilibria equilibria;
    private final Lazy<Equilibria> ofDisease;

    private final Lazy<Optional<LimitSystem>> limit;
    private final boolean forAll;
    private final int runs;

    private GlobalStability(Model model, boolean forAll, int runs) {
        this.forAll = forAll;
        this.runs = runs;
        this.equilibria = Equilibria.of(model);
        this.people = new Subject(ReducedModel.of(model));
        this.disease = new Lazy<>(() -> {
            ReducedModel reduced = people.reduced.inProportionsIfSizeChanges();
            return reduced.isInProportions() ? new Subject(reduced) : people;
        });
        this.ofDisease =
                new Lazy<>(() -> disease.get().reduced.isInProportions() ? equilibria.inProportions() : equilibria);
        this.limit = new Lazy<>(() -> LimitSystemSearch.find(disease.get().reduced, forAll));
    }

    /** Returns the analysis of a model at its parameter values. */
    public static GlobalStability of(Model model) {
        return new GlobalStability(Objects.requireNonNull(model), false, 0);
    }

    /**
     * Returns the analysis for all parameter values in their declared ranges: positive where none is declared, and with
     * the fractions of every split in [0, 1]. A statement about disease then assumes that R0 is on one side of 1, and
     * whatever else a proof needs is in its {@link Finding#conditions}.
     */
    public GlobalStability forAllParameters() {
        return new GlobalStability(people.reduced.whole(), true, runs);
    }

    /**
     * Returns the analysis that adds {@link Finding#evidence} where {@link #diseaseFree} or {@link #endemic} stays
     * undecided about an equilibrium: this many runs from seeded random starts. For all parameters, each run also has
     * random values within a factor of 4 of the model's own, with R0 on the statement's side of 1.
     *
     * @throws TbDynamicsException if the number is not between 1 and 100,000
     */
    public GlobalStability withEvidence(int starts) {
        return new GlobalStability(people.reduced.whole(), forAll, Require.count("starts", starts, 1, MAX_RUNS));
    }

    /**
     * Decides whether the disease-free equilibrium attracts every solution.
     *
     * @throws TbDynamicsException if the model is not autonomous, or the search for its equilibria fails
     */
    public Finding diseaseFree() {
        return decideOfDisease(Claim.DISEASE_FREE);
    }

    /**
     * Decides whether the endemic equilibrium attracts every solution that starts with something in each compartment
     * that the equilibrium occupies. It may be an equilibrium in which a strain is absent.
     *
     * @throws TbDynamicsException if the model is not autonomous, or the search for its equilibria fails
     */
    public Finding endemic() {
        return decideOfDisease(Claim.ENDEMIC);
    }

    /**
     * Decides whether no solution goes negative.
     *
     * @throws TbDynamicsException if the model is not autonomous
     */
    public Finding positivity() {
        return decideOfAll(
                "no solution goes negative",
                (subject, statement) -> forAll
                        ? Dispatch.prove(statement, null, ProofMethods.positivityForAll())
                        : strongest(
                                statement,
                                ProofMethods.positivity(),
                                () -> Finding.from(statement, subject.positive.get(), List.of())));
    }

    /**
     * Decides whether solutions are bounded. A proof has the bounds as its {@link Finding#region}.
     *
     * @throws TbDynamicsException if the model is not autonomous
     */
    public Finding invariantRegion() {
        return decideOfAll(
                "solutions stay in a bounded region",
                (subject, statement) -> forAll
                        ? Dispatch.prove(statement, null, ProofMethods.invariantRegionForAll())
                        : strongest(statement, ProofMethods.invariantRegion(), () -> region(subject, statement)));
    }

    private static Finding region(Subject subject, Statement statement) {
        InvariantRegion found = subject.region.get();
        SortedMap<Integer, Double> caps = new TreeMap<>(found.caps());
        if (!found.attracting()) {
            // Every solution of this size keeps the bounds on N from its start, but need not keep those on a class.
            caps.keySet().removeIf(i -> found.people().get(i) > 0);
        }
        InvariantRegion stated =
                new InvariantRegion(found.people(), found.minPeople(), found.maxPeople(), caps, found.attracting());
        return Finding.from(
                statement
                        .among(found.attracting() ? "" : Statement.SAME_SIZE)
                        .with(found.attracting() || !caps.isEmpty() ? ", and tend to it from outside" : ""),
                bounded(subject),
                GlobalAttractivity.bounds(subject.model, stated));
    }

    /**
     * Decides whether, in every solution that starts with infection, the total of the infected ends up above one common
     * level. Of several strains, one may still die out.
     *
     * @throws TbDynamicsException if the model is not autonomous, or the search for its equilibria fails
     */
    public Finding persistence() {
        return decideOfDisease(Claim.PERSISTENCE);
    }

    /**
     * Takes a function of the compartments as a candidate Lyapunov function. In it {@code S_star} stands for the value
     * of S at the endemic equilibrium, or at the disease-free one if there is none.
     *
     * @throws TbDynamicsException if the model is not autonomous, or the function does not parse, has an unknown name,
     *     depends on the time or on no compartment, or needs an equilibrium and none is found
     */
    public Candidate candidate(String function) {
        people.reduced.requireAutonomous(RESULT);
        Expression written = Expression.parse(function);
        Subject subject = people.reduced.readsLeftOut(written)
                ? new Subject(ReducedModel.unreduced(people.reduced.whole()).requireAutonomous(RESULT))
                : people;
        return new Candidate(subject.reduced, written, equilibria, subject.region::get);
    }

    /** Returns every finding. */
    @Override
    public String toString() {
        try {
            return Stream.of(diseaseFree(), endemic(), positivity(), invariantRegion(), persistence())
                    .map(Finding::toString)
                    .collect(Collectors.joining("\n"));
        } catch (TbDynamicsException e) {
            Interruption.check("the analysis of global stability");
            return "no analysis of global stability: " + e.getMessage();
        }
    }

    private Finding decide(String claim, Function<Statement, Finding> method) {
        people.reduced.requireAutonomous(RESULT);
        Interruption.check("the analysis of global stability");
        Statement statement = Statement.about(people.reduced, forAll, claim);
        return people.model.compartments().size() > MAX_COMPARTMENTS
                ? Finding.undecided(statement, "proofs are limited to " + MAX_COMPARTMENTS + " compartments")
                : method.apply(statement);
    }

    /** Proves a claim of every compartment if it can, and otherwise decides it without those that nothing reads. */
    private Finding decideOfAll(String claim, BiFunction<Subject, Statement, Finding> method) {
        Finding ofPart = decide(claim, statement -> method.apply(people, statement));
        Model whole = people.reduced.whole();
        if (ofPart.verdict() != Verdict.PROVED
                || !people.reduced.leavesOutAutonomous()
                || whole.compartments().size() > MAX_COMPARTMENTS) {
            return ofPart;
        }
        Subject all = new Subject(ReducedModel.unreduced(whole));
        Finding ofAll = method.apply(all, Statement.about(all.reduced, forAll, claim));
        return ofAll.verdict() == Verdict.PROVED ? ofAll : ofPart;
    }

    private Finding decideOfDisease(Claim claim) {
        return decide(claim.words, statement -> {
            if (Internals.structure(people.model).edges().stream().noneMatch(ResolvedFlow::infection)) {
                return Finding.undecided(
                        statement, "the model has no infection; only flows declared with infection(..) count as one");
            }
            Finding finding = forAll ? theorem(claim) : atValues(claim, () -> methods(claim));
            return runs == 0 || claim == Claim.PERSISTENCE || finding.verdict() != Verdict.UNDECIDED
                    ? finding
                    : withRuns(claim, finding);
        });
    }

    private List<ProofMethod> methods(Claim claim) {
        return switch (claim) {
            case DISEASE_FREE ->
                Dispatch.withLimit(
                        forAll ? ProofMethods.diseaseFreeForAll() : ProofMethods.diseaseFree(), limit.get(), null);
            case ENDEMIC ->
                Dispatch.withLimit(
                        forAll ? ProofMethods.endemicForAll() : ProofMethods.endemic(),
                        limit.get(),
                        new Lazy<>(this::persistence)::get);
            case PERSISTENCE -> forAll ? ProofMethods.persistenceForAll() : ProofMethods.persistence();
        };
    }

    private Statement statement(Claim claim, boolean ofAll) {
        return Statement.about(disease.get().reduced, ofAll, claim.words)
                .among(disease.get().sameTotals.get());
    }

    /** Decides a claim at the model's own values. With no methods, it can only be refuted. */
    private Finding atValues(Claim claim, Supplier<List<ProofMethod>> methods) {
        Subject subject = disease.get();
        Statement statement = statement(claim, false);
        if (claim != Claim.PERSISTENCE) {
            GlobalAttractivity attractivity =
                    new GlobalAttractivity(statement, subject.reduced, ofDisease.get(), subject.facts.get(), methods);
            return claim == Claim.ENDEMIC ? attractivity.endemic() : attractivity.diseaseFree();
        }
        Finding rounded = Persistence.decide(
                statement,
                subject.reduced,
                ofDisease.get(),
                subject.facts.get(),
                bounded(subject),
                () -> of(people.reduced.whole()).diseaseFree().verdict() == Verdict.PROVED);
        return rounded.verdict() == Verdict.REFUTED ? rounded : strongest(statement, methods.get(), () -> rounded);
    }

    /** Tries the methods, and then looks for a counterexample at the model's own values, even to a proof. */
    private Finding theorem(Claim claim) {
        Statement statement = statement(claim, true).assuming(claim.threshold);
        Finding found = Dispatch.prove(statement, null, methods(claim));
        Optional<Finding> own;
        try {
            own = instance(claim, found).filter(finding -> finding.verdict() == Verdict.REFUTED);
        } catch (TbDynamicsException searchFailed) {
            Interruption.check("the analysis of global stability");
            return found;
        }
        return own.map(counter -> found.verdict() == Verdict.PROVED
                        ? Finding.undecided(
                                statement, "a proof was found, but at the model's own values " + counter.reason())
                        : Finding.refuted(
                                statement,
                                "at the model's own values, " + counter.reason(),
                                counter.otherEquilibrium().orElse(null),
                                counter.unstableEigenvalue().orElse(null)))
                .orElse(found);
    }

    /** Returns what can be said against a theorem at the model's own values, if it covers them. */
    private Optional<Finding> instance(Claim claim, Finding theorem) {
        return Instances.isCovered(disease.get().model, theorem.wording().threshold(), theorem.conditions())
                ? Optional.of(atValues(claim, List::of))
                : Optional.empty();
    }

    private Finding withRuns(Claim claim, Finding finding) {
        if (forAll) {
            return finding.with(new RandomRuns()
                    .aroundValues(people.reduced.whole(), drawn -> of(drawn).instance(claim, finding), runs));
        }
        return finding.target().isEmpty() ? finding : finding.with(new RandomRuns().atValues(finding, runs));
    }

    /** Returns the proof of one of the methods at the model's values, or else what floating point finds. */
    private static Finding strongest(Statement statement, List<ProofMethod> methods, Supplier<Finding> rounded) {
        Finding finding = Dispatch.prove(statement, null, methods);
        return finding.verdict() == Verdict.PROVED ? finding : rounded.get();
    }

    private static List<Hypothesis> checkPositivity(RateProperties facts) {
        List<Hypothesis> hypotheses = new ArrayList<>(List.of(
                hypothesis("each rate is Lipschitz while its divisors are positive", facts.nonLipschitzFlow()),
                hypothesis("no flow drains an empty compartment", facts.drainingFlow()),
                hypothesis(
                        "no divisor reaches zero in a finite time",
                        new LowerBounds(facts).flowWithVanishingDivisor())));
        facts.fractions().forEach((statement, holds) -> hypotheses.add(new Hypothesis(statement, holds)));
        return List.copyOf(hypotheses);
    }

    private static List<Hypothesis> bounded(Subject subject) {
        Model model = subject.model;
        InvariantRegion region = subject.region.get();
        List<Hypothesis> hypotheses = new ArrayList<>(subject.positive.get());
        hypotheses.add(new Hypothesis(
                subject.reduced.isInProportions()
                        ? "the flows keep the sum of the proportions"
                        : region.attracting() ? "N' <= inflow - mortality N, with a positive mortality" : "N' <= 0",
                Double.isFinite(region.maxPeople())));
        if (!model.reservoirs().isEmpty()) {
            hypotheses.add(new Hypothesis(
                    "the reservoirs are fed linearly and decay",
                    model.reservoirs().stream()
                            .allMatch(name -> Double.isFinite(
                                    region.cap(model.compartments().indexOf(name))))));
        }
        return hypotheses;
    }

    private static Hypothesis hypothesis(String statement, Optional<String> exception) {
        return new Hypothesis(
                statement + exception.map(flow -> " (see flow '" + flow + "')").orElse(""), exception.isEmpty());
    }
}
