package org.tbdynamics.internal.stability.check;

import java.util.BitSet;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tbdynamics.internal.math.exact.Enclosure;
import org.tbdynamics.internal.math.polynomial.Budget;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.MixedFunction;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.model.Model;

/** Verifies from a model that a Volterra function with quadratic terms falls along every positive solution. */
public final class MixedChecker {
    private static final long WORK = 2_000_000;

    /**
     * What a check found.
     *
     * @param hypotheses each that was checked, in order, and whether it holds
     * @param radius the relative half-width of the box around the equilibrium that is treated apart
     * @param boxes the number of other boxes that were looked at
     * @param work the operations that they took
     * @param witness if V was found to rise at a state, each member's ratio there to the equilibrium; otherwise nothing
     */
    public record Outcome(Map<String, Boolean> hypotheses, double radius, int boxes, long work, List<Double> witness) {
        private Outcome(Map<String, Boolean> hypotheses) {
            this(hypotheses, 0, 0, 0, List.of());
        }
    }

    private MixedChecker() {}

    /**
     * Checks the hypotheses, and stops after one that fails if the next depends on it.
     *
     * @param state a state close to the equilibrium
     * @param budget the most operations to spend on boxes
     */
    public static Outcome check(Model model, double[] state, MixedFunction function, long budget) {
        ExactModel exact = ExactModel.atValues(model, new Budget(WORK));
        Map<String, Boolean> found = new LinkedHashMap<>();
        Map<String, Boolean> hypotheses = Collections.unmodifiableMap(found);
        new ExactRegularity(exact, ExactFlows.of(exact), exact.signs()).check(found::put);
        CoreChecker region = new CoreChecker(exact, function.core());
        region.check(Internals.start(model), found::put);
        found.put(
                "no weight of a term in g is negative",
                function.volterra().stream().allMatch(c -> c >= 0));
        if (found.containsValue(false)) {
            return new Outcome(hypotheses);
        }
        // Neither the infected nor the pivot bear on whether the check is sound: they only choose its coordinates.
        BitSet infected = InfectedSubsystem.of(exact.structure()).infected();
        List<Integer> members = function.core().members();
        int[] people = Indexing.where(members.size(), i -> region.isPeople(members.get(i)));
        int pivot = Indexing.argMax(people, i -> (infected.get(members.get(i)) ? 0 : 1) * state[members.get(i)])
                .orElseThrow();
        Neighbourhood near = new Neighbourhood(exact, function.core(), region, pivot);
        List<Enclosure> equilibrium = near.equilibriumNear(state);
        found.put("Krawczyk's test encloses a positive equilibrium", equilibrium != null);
        if (equilibrium == null) {
            return new Outcome(hypotheses);
        }
        double radius = near.radius(function, equilibrium);
        found.put("near the equilibrium V is convex and dV/dt is negative definite", radius > 0);
        if (radius == 0) {
            return new Outcome(hypotheses);
        }
        DescentBoxes boxes = new DescentBoxes(exact, function, region, equilibrium, infected, pivot);
        found.put("dV/dt is negative on boxes that cover the rest of the region", boxes.fallsOutside(radius, budget));
        return new Outcome(hypotheses, radius, boxes.boxes(), boxes.work(), boxes.witness());
    }
}
