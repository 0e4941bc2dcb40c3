package org.tbdynamics.properties;

import static org.tbdynamics.properties.Disagreement.require;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.model.State;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.stability.Certificate;
import org.tbdynamics.stability.Finding;
import org.tbdynamics.stability.GlobalStability;
import org.tbdynamics.stability.Verdict;

/**
 * No run from the corners of its region contradicts a proof, and no spelling refutes what another proves. A statement
 * that does not limit itself to the initial totals must hold for others too. An undecided one counts as a refusal.
 */
enum ProofProperty implements Property<Finding> {
    DISEASE_FREE(GlobalStability::diseaseFree),
    ENDEMIC(GlobalStability::endemic),
    PERSISTENCE(GlobalStability::persistence),
    INVARIANT_REGION(GlobalStability::invariantRegion);

    private static final int CORNERS = 3;
    /** How far a start is moved from a corner towards the interior, for statements about positive solutions. */
    static final double INSET = 1e-4;

    private static final double MIN_RUN_LENGTH = 2000;
    private static final double MAX_RUN_LENGTH = 1e6;

    private final Function<GlobalStability, Finding> question;

    ProofProperty(Function<GlobalStability, Finding> question) {
        this.question = question;
    }

    /** Long runs do not follow deep troughs, so they could not judge a proof about slow births. */
    @Override
    public boolean appliesTo(Blueprint blueprint) {
        return !blueprint.dependsOnTime() && !blueprint.has(Feature.SLOW_BIRTHS);
    }

    @Override
    public Finding answer(Spelling spelling) {
        Finding finding = question.apply(spelling.shared(GlobalStability.class, GlobalStability::of));
        if (finding.verdict() == Verdict.UNDECIDED) {
            throw new TbDynamicsException(finding.reason());
        }
        return finding;
    }

    @Override
    public void checkAgreement(Spelling spelling, Finding finding) {
        if (finding.verdict() != Verdict.PROVED) {
            finding.otherEquilibrium()
                    .ifPresent(other -> EquilibriaProperty.requireEquilibrium(spelling, other.state()));
            return;
        }
        Corners corners = new Corners(spelling, finding.region());
        Random random = new Random(1);
        double[] interior = corners.interior();
        for (int run = 0; run < CORNERS; run++) {
            double[] corner = corners.draw(random);
            double[] start = new double[corner.length];
            Arrays.setAll(start, i -> corner[i] + INSET * (interior[i] - corner[i]));
            switch (this) {
                case DISEASE_FREE, ENDEMIC -> requireAttraction(spelling, finding, target(spelling, finding), start);
                case PERSISTENCE -> requirePersistence(spelling, start);
                case INVARIANT_REGION -> requireInvariance(spelling, corners, corner);
            }
        }
        boolean everySolution = !finding.statement().matches(".*(size|total).*");
        if (everySolution && (this == DISEASE_FREE || this == ENDEMIC)) {
            requireAttraction(
                    spelling,
                    finding,
                    target(spelling, finding),
                    Arrays.stream(interior).map(value -> 3 * value).toArray());
        }
        if (this == INVARIANT_REGION) {
            State initial = spelling.model().initialState();
            require(
                    corners.contains(initial) || finding.statement().matches(".*(tend|attract|approach).*"),
                    "the initial state is outside %s, though '%s'",
                    finding.region(),
                    finding.statement());
            State end =
                    spelling.longRun(initial.toArray(), MAX_RUN_LENGTH / 100).finalState();
            require(corners.contains(end), "a run ends at %s, outside %s", end, finding.region());
        }
    }

    /** A proof without a function in closed form is about the one equilibrium that is stable. */
    private static Equilibrium target(Spelling spelling, Finding finding) {
        return finding.certificate()
                .map(Certificate::equilibrium)
                .orElseGet(() -> Equilibria.of(spelling.model()).all().stream()
                        .filter(Equilibrium::isStable)
                        .findFirst()
                        .orElseThrow());
    }

    /** A run contradicts the proof if it ends far from the equilibrium, and has stopped coming closer. */
    static void requireAttraction(Spelling spelling, Finding finding, Equilibrium target, double[] start) {
        double relaxation = EquilibriaProperty.relaxationTime(spelling, target);
        double length = Math.max(MIN_RUN_LENGTH, Math.min(MAX_RUN_LENGTH, 100 * relaxation));
        State middle = spelling.longRun(start, length).finalState();
        double distance = spelling.distance(middle, target.state());
        if (distance > 1e-4) {
            State end = spelling.longRun(middle.toArray(), length).finalState();
            require(
                    spelling.distance(end, target.state()) < 0.9 * distance,
                    "'%s' is proved of %s, but a run ends at %s",
                    finding.statement(),
                    target,
                    end);
        }
    }

    static void requirePersistence(Spelling spelling, double[] start) {
        State middle = spelling.longRun(start, MIN_RUN_LENGTH).finalState();
        if (spelling.infected(middle) < 1e-12) {
            State end = spelling.longRun(middle.toArray(), MIN_RUN_LENGTH).finalState();
            require(
                    spelling.infected(end) > Math.max(1e-20, spelling.infected(middle)),
                    "persistence is proved, but a run ends at %s",
                    end);
        }
    }

    static void requireInvariance(Spelling spelling, Corners corners, double[] start) {
        State first = spelling.model().state(0, start);
        if (corners.contains(first)) {
            Trajectory run = spelling.longRun(start, 100).run();
            for (double time : new double[] {0.01, 0.1, 1, 10, 100}) {
                State state = run.state(spelling.time(time));
                require(corners.contains(state), "a run from %s leaves the invariant region for %s", first, state);
            }
        }
    }

    @Override
    public void checkEquivalence(Finding rewritten, Finding plain) {
        require(
                rewritten.verdict() == plain.verdict(),
                "%s (%s) against %s (%s)",
                rewritten.verdict(),
                rewritten.reason(),
                plain.verdict(),
                plain.reason());
    }
}
