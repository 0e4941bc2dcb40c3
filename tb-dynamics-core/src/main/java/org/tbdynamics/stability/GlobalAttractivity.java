package org.tbdynamics.stability;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.equilibrium.Equilibrium;
import org.tbdynamics.equilibrium.Stability;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;
import org.tbdynamics.internal.stability.check.RateProperties;
import org.tbdynamics.internal.stability.proof.ProofMethod;
import org.tbdynamics.internal.steadystate.reduction.ReducedModel;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.Model;

/** Decides the global attractivity of an equilibrium: first by looking for evidence against, then for a proof. */
record GlobalAttractivity(
        Statement statement,
        ReducedModel reduced,
        Equilibria equilibria,
        RateProperties facts,
        Supplier<List<ProofMethod>> methods) {
    private static final String NO_TRANSMISSION =
            "there is an equilibrium at which nobody transmits a declared infection, but which may still have disease";

    /** Returns the bounds of a region as conditions. */
    static List<Expression> bounds(Model model, InvariantRegion region) {
        Expression sum = region.people().toExpression(model.compartments());
        Expression people = sum.equals(model.definitions().get(ResolvedModel.POPULATION))
                ? Expression.named(ResolvedModel.POPULATION)
                : sum;
        List<Expression> bounds = new ArrayList<>();
        if (region.minPeople() > 0) {
            bounds.add(Expression.of(Operator.GREATER_OR_EQUAL, List.of(people, Expression.of(region.minPeople()))));
        }
        if (Double.isFinite(region.maxPeople())) {
            bounds.add(Expression.of(Operator.LESS_OR_EQUAL, List.of(people, Expression.of(region.maxPeople()))));
        }
        region.caps()
                .forEach((i, cap) -> bounds.add(Expression.of(
                        Operator.LESS_OR_EQUAL,
                        List.of(Expression.named(model.compartments().get(i)), Expression.of(cap)))));
        return bounds;
    }

    Finding diseaseFree() {
        List<Equilibrium> points = Lists.filter(equilibria.all(), point -> point.kind() != Equilibrium.Kind.EXTINCT);
        if (points.isEmpty() || points.get(0).kind() != Equilibrium.Kind.DISEASE_FREE) {
            // An equilibrium of another kind may be free of disease too, and attract everything.
            boolean mayDieOut = points.stream().noneMatch(this::transmits)
                    && equilibria.all().stream().anyMatch(point -> stabilityOf(point) != Stability.UNSTABLE);
            return mayDieOut
                    ? Finding.undecided(
                            statement, points.isEmpty() ? "each equilibrium found has no hosts left" : NO_TRANSMISSION)
                    : absent("disease-free");
        }
        Equilibrium target = points.get(0);
        return decide(target, points.stream().skip(1));
    }

    Finding endemic() {
        List<Equilibrium> points = Lists.filter(
                equilibria.all(),
                point -> point.kind() == Equilibrium.Kind.ENDEMIC || point.kind() == Equilibrium.Kind.BOUNDARY);
        if (points.isEmpty()) {
            if (equilibria.all().stream()
                    .anyMatch(point -> point.kind() == Equilibrium.Kind.DISEASE_FREE
                            && point.stability() == Stability.MARGINAL
                            && facts.flowWithoutDerivativeAt(reduced.project(point.state()))
                                    .isEmpty())) {
                return Finding.undecided(
                        statement,
                        "no endemic equilibrium was found, but one may be within rounding of the disease-free one");
            }
            return equilibria.all().stream()
                            .map(Equilibrium::kind)
                            .allMatch(kind -> kind == Equilibrium.Kind.DISEASE_FREE || kind == Equilibrium.Kind.EXTINCT)
                    ? absent("endemic")
                    : Finding.undecided(statement, NO_TRANSMISSION);
        }
        Equilibrium target = Stream.of(Stability.UNSTABLE, Stability.MARGINAL, Stability.STABLE)
                .flatMap(stability -> points.stream().filter(point -> stabilityOf(point) == stability))
                .reduce((first, second) -> second)
                .orElseThrow();
        double[] equilibrium = reduced.project(target.state());
        List<String> empty = IntStream.range(0, equilibrium.length)
                .filter(i -> equilibrium[i] == 0)
                .mapToObj(reduced.model().compartments()::get)
                .toList();
        Statement exact = empty.isEmpty()
                ? statement
                : statement.with(", and those that start empty only where it is empty too: " + Names.list(empty));
        return new GlobalAttractivity(exact, reduced, equilibria, facts, methods).endemic(target);
    }

    private Finding endemic(Equilibrium target) {
        if (!transmits(target)) {
            return Finding.undecided(statement, NO_TRANSMISSION);
        }
        if (target.kind() == Equilibrium.Kind.BOUNDARY
                && stabilityOf(target) == Stability.UNSTABLE
                && !equilibria.isExhaustive()) {
            return Finding.undecided(
                    statement, "only unstable equilibria were found, and one with every strain may have been missed");
        }
        double[] equilibrium = reduced.project(target.state());
        // Another equilibrium on the boundary refutes the statement only if it is stable, and so attracts positive
        // solutions.
        Stream<Equilibrium> others = equilibria.all().stream()
                .filter(point -> !point.equals(target) && point.kind() != Equilibrium.Kind.EXTINCT)
                .filter(point -> stabilityOf(point) == Stability.STABLE
                        || IntStream.range(0, equilibrium.length)
                                .allMatch(i -> equilibrium[i] == 0 || reduced.project(point.state())[i] > 0));
        return decide(target, others);
    }

    private Finding decide(Equilibrium target, Stream<Equilibrium> others) {
        return refute(target, others)
                .orElseGet(() -> Dispatch.prove(statement, target, methods.get()))
                .about(target);
    }

    /** Returns a refutation, or else why no proof can be attempted, or nothing if one can. */
    private Optional<Finding> refute(Equilibrium target, Stream<Equilibrium> others) {
        if (stabilityOf(target) == Stability.UNSTABLE) {
            Complex leading = target.eigenvalues().get(0);
            return Optional.of(Finding.refuted(
                    statement,
                    "it has an eigenvalue with the real part " + Numbers.brief(leading.getReal()),
                    null,
                    leading));
        }
        return others.findFirst()
                .map(other -> Finding.refuted(statement, "there is another equilibrium, " + other, other, null))
                .or(() -> obstacle(target).map(reason -> Finding.undecided(statement, reason)));
    }

    /** Returns why no proof is attempted for an equilibrium that nothing refutes. */
    private Optional<String> obstacle(Equilibrium target) {
        if (facts.nonLipschitzFlow().isEmpty() && target.isStable()) {
            return Optional.empty();
        }
        return facts.flowWithoutDerivativeAt(reduced.project(target.state()))
                .map(flow -> "flow '" + flow + "' may have no derivative at the equilibrium")
                .or(() -> target.isStable()
                        ? Optional.empty()
                        : Optional.of("it has an eigenvalue whose real part is zero, to within rounding"));
    }

    private boolean transmits(Equilibrium point) {
        double[] state = reduced.project(point.state());
        return facts.transmitting().stream().anyMatch(i -> state[i] > 0);
    }

    /** Where a rate has no derivative the eigenvalues decide nothing, as if one of them were zero. */
    private Stability stabilityOf(Equilibrium point) {
        return facts.flowWithoutDerivativeAt(reduced.project(point.state())).isEmpty()
                ? point.stability()
                : Stability.MARGINAL;
    }

    /** Returns the finding when no equilibrium of a kind was found. */
    private Finding absent(String kind) {
        return equilibria.isExhaustive()
                ? Finding.refuted(statement, "there is no " + kind + " equilibrium", null, null)
                : Finding.undecided(statement, "no " + kind + " equilibrium was found");
    }
}
