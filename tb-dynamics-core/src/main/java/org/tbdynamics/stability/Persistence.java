package org.tbdynamics.stability;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.math.linear.Metzler;
import org.tbdynamics.internal.math.linear.Perron;
import org.tbdynamics.internal.nextgeneration.CompartmentRoles;
import org.tbdynamics.internal.nextgeneration.InfectedSubsystem;
import org.tbdynamics.internal.stability.check.Checker;
import org.tbdynamics.internal.stability.check.LowerBounds;
import org.tbdynamics.internal.stability.check.RateProperties;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Interruption;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.model.Model;
import org.tbdynamics.reproduction.NextGeneration;

/**
 * Uniform persistence by Thieme, 1993, "Persistence under relaxed point-dissipativity". Solutions are bounded, those
 * without infection all tend to one point, and that point repels every infection.
 */
final class Persistence {
    private static final String IN_TOTAL = " in total, although a single strain or group may die out";

    private Persistence() {}

    /**
     * Decides the statement.
     *
     * @param bounded the hypotheses that make solutions positive and bounded
     * @param diesOut tells whether the disease-free equilibrium is proved to attract every solution
     */
    static Finding decide(
            Statement statement,
            ReducedModel reduced,
            Equilibria equilibria,
            RateProperties facts,
            List<Hypothesis> bounded,
            BooleanSupplier diesOut) {
        Model model = reduced.model();
        CompartmentRoles roles = CompartmentRoles.of(Internals.structure(model));
        BitSet cases = (BitSet) roles.infectious().clone();
        model.reservoirs().forEach(name -> cases.clear(model.compartments().indexOf(name)));
        LowerBounds lowerBounds = new LowerBounds(facts);
        BitSet fed = lowerBounds.fed();
        BitSet transmitting = facts.transmitting();
        if (cases.stream().anyMatch(i -> fed.get(i) && transmitting.get(i))) {
            Hypothesis imported = new Hypothesis(
                    "infection is imported at a steady rate, and the infected leave at a bounded rate per head", true);
            return Finding.from(
                    cases.stream().allMatch(fed::get) ? statement : statement.with(IN_TOTAL),
                    Lists.append(bounded, imported),
                    List.of());
        }
        Optional<Equilibrium> found = equilibria.all().stream()
                .filter(point -> point.kind() == Equilibrium.Kind.DISEASE_FREE)
                .findFirst();
        if (found.isEmpty()) {
            return bounded.stream().allMatch(Hypothesis::holds)
                    ? Finding.undecided(statement, "the method needs a disease-free equilibrium, and none was found")
                    : Finding.from(statement, bounded, List.of());
        }
        Equilibrium diseaseFree = found.get();
        double[] state = reduced.project(diseaseFree.state());
        List<String> latent = roles.destinations().stream()
                .filter(i -> roles.infected().get(i) && state[i] > 0)
                .mapToObj(model.compartments()::get)
                .toList();
        if (!latent.isEmpty()) {
            return Finding.undecided(
                    statement,
                    "the equilibrium at which nobody is infectious still has infected people in " + Names.list(latent));
        }
        Optional<String> singular = facts.flowWithoutDerivativeAt(state);
        if (singular.isEmpty() ? diseaseFree.isStable() : diesOut.getAsBoolean()) {
            return Finding.refuted(statement, "the disease-free equilibrium is stable", diseaseFree, null);
        }
        if (singular.isPresent()) {
            return Finding.undecided(
                    statement, "flow '" + singular.get() + "' may have no derivative at the disease-free equilibrium");
        }
        try {
            BitSet infected = InfectedSubsystem.of(Internals.structure(model)).infected();
            BitSet others = (BitSet) infected.clone();
            others.flip(0, model.compartments().size());
            List<Hypothesis> hypotheses = new ArrayList<>(bounded);
            hypotheses.add(new Hypothesis(
                    "the rates have no corners", facts.flowWithKink().isEmpty()));
            hypotheses.add(new Hypothesis(
                    "no divisor tends to zero where a rate would jump",
                    lowerBounds.flowDiscontinuousInTheLimit(new BitSet()).isEmpty()));
            hypotheses.add(new Hypothesis(
                    "without infection none arises, and the model is a stable linear system",
                    facts.staysEmpty(infected)
                            && facts.isLinear(others, infected)
                            && Checker.isHurwitz(diseaseFree.jacobian(), model.compartments(), others)));
            NextGeneration generation = NextGeneration.of(model);
            DMatrixRMaj losses = generation.v().matrix();
            DMatrixRMaj linearised = CommonOps_DDRM.subtract(generation.f().matrix(), losses, null);
            hypotheses.add(new Hypothesis(
                    "every infected compartment leads to a strain whose R0 is above 1",
                    allGrow(linearised, CommonOps_DDRM.elementMaxAbs(losses))));
            return Finding.from(
                    Perron.blocks(linearised).size() == 1 ? statement : statement.with(IN_TOTAL),
                    hypotheses,
                    List.of());
        } catch (TbDynamicsException e) {
            Interruption.check("the analysis of global stability");
            return Finding.undecided(statement, e.getMessage());
        }
    }

    /** Returns whether every infected compartment leads to an irreducible block of F - V that grows. Then some positive
     * weights v make v (F - V) positive, and v x grows near the disease-free state. */
    private static boolean allGrow(DMatrixRMaj linearised, double fastest) {
        BitSet growing = new BitSet();
        Perron.blocks(linearised).stream()
                .filter(block -> Metzler.abscissa(linearised, block) > Checker.EIGENVALUE_TOLERANCE * fastest)
                .forEach(block -> growing.set(block[0]));
        Digraph fedBy = Digraph.of(
                linearised.numRows,
                row -> Indexing.where(linearised.numRows, column -> linearised.get(row, column) > 0));
        return fedBy.reach(growing).cardinality() == linearised.numRows;
    }
}
