package org.tbdynamics.internal.stability.check;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.math.exact.Ratio;
import org.tbdynamics.internal.math.exact.Signs;
import org.tbdynamics.internal.stability.certificate.ExactFlows;
import org.tbdynamics.internal.stability.certificate.ExactModel;
import org.tbdynamics.internal.stability.certificate.LinearProof.Row;
import org.tbdynamics.internal.stability.certificate.LinearProof.Stage;
import org.tbdynamics.internal.stability.certificate.LinearProof.Term;
import org.tbdynamics.internal.stability.certificate.TermSum;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.text.Names;

/**
 * Checks that the stages of a certificate empty the infected compartments, by LaSalle's invariance principle.
 *
 * <p>On a compact invariant set, V does not rise, so each orbit comes from an invariant set where dV/dt = 0. Each stage
 * is argued on the set that the stage before has left. If every weighted compartment is empty on the last of those
 * sets, then V is zero all along each orbit, and the sets are all the same.
 */
final class ExactExtinction {
    private final ExactModel model;
    private final ExactFlows flows;
    private final Signs signs;
    private final ExactRegion region;
    private final boolean strict;
    private final BitSet empty = new BitSet();

    /** If {@code strict}, the theorem assumes that each threshold is below 1. */
    ExactExtinction(ExactModel model, ExactFlows flows, Signs signs, ExactRegion region, boolean strict) {
        this.strict = strict;
        this.model = model;
        this.flows = flows;
        this.signs = signs;
        this.region = region;
    }

    void check(List<Stage> stages, BitSet infected, BiConsumer<String, Boolean> report) {
        boolean weighted = !stages.isEmpty();
        boolean identity = true;
        boolean falls = true;
        for (Stage stage : stages) {
            Map<Integer, Ratio> weights = weights(model, stage);
            weighted &= weights.entrySet().stream()
                    .allMatch(weight -> infected.get(weight.getKey())
                            && region.isConstant(weight.getValue())
                            && region.isDefined(weight.getValue())
                            && signs.isNonNegative(weight.getValue()));
            Expression threshold = stage.threshold();
            if (threshold != null) {
                Ratio margin = model.of(Expression.ONE.minus(threshold));
                falls &= region.isConstant(margin)
                        && region.isDefined(margin)
                        && (model.isForAllParameters() || signs.isNonNegative(margin));
                region.assume(Expression.ONE.minus(threshold));
            }
            ExactFlows left = flows.without(empty);
            region.restrictTo(flows.zeros(empty));
            identity &= region.add(left.change(weights), stage.terms(), flows.zeros(empty))
                    .isZero(signs);
            falls &= region.areNonNegative(stage.terms());
            if (weighted && identity && falls) {
                deduce(stage, left.change(weights));
            }
        }
        report.accept("no weight is negative", weighted);
        report.accept("dV/dt equals the stated sum", identity);
        report.accept("no term of that sum is positive in the region", falls);
        report.accept(
                "LaSalle: where dV/dt stays 0, these are empty: "
                        + Names.list(model.structure().vocabulary().compartments(infected)),
                Indexing.difference(infected, empty).isEmpty());
    }

    static Map<Integer, Ratio> weights(ExactModel model, Stage stage) {
        Map<Integer, Ratio> weights = new LinkedHashMap<>();
        stage.weights()
                .forEach((name, weight) ->
                        weights.put(model.structure().vocabulary().requireCompartment(name), model.of(weight)));
        return weights;
    }

    /** Finds compartments that are empty on any invariant set where every term of a stage is zero. */
    private void deduce(Stage stage, TermSum change) {
        for (Term term : stage.terms()) {
            Expression threshold = stage.threshold();
            boolean positive = strict && threshold != null && term.slack().equals(Expression.ONE.minus(threshold));
            Ratio slack = positive ? model.algebra().one() : model.of(term.slack());
            if (region.isConstant(slack)) {
                emptyIfNonNegative(
                        new TermSum(model).add(model.of(term.multiplier()).times(slack)));
            }
        }
        BitSet own = Indexing.setOf(weights(model, stage).keySet().stream().mapToInt(Integer::intValue));
        if (Indexing.difference(own, empty).isEmpty()) {
            return;
        }
        own.stream()
                .filter(i -> isNeverPositive(
                        Map.entry(model.algebra().variable(i), model.algebra().one()), stage))
                .forEach(empty::set);
        // If no gain can be positive, dV/dt is a sum of losses, and each of them is zero.
        if (change.terms().entrySet().stream().allMatch(term -> isNeverPositive(term, stage))) {
            emptyLinear(new TermSum(model).add(model.algebra().of(-1), change));
        }
        // What is always empty has no inflow.
        for (int before = 0; before != empty.cardinality(); ) {
            before = empty.cardinality();
            emptyIfNonNegative(flows.without(empty).change(flows.ones(empty)));
        }
    }

    /** Given a sum that is zero, notes what must be empty if none of its terms can be negative. */
    private void emptyIfNonNegative(TermSum zero) {
        if (zero.terms().entrySet().stream()
                .allMatch(term -> signs.isNonNegative(term.getKey().times(term.getValue())))) {
            emptyLinear(zero);
        }
    }

    /** Given terms that are each zero, notes the compartments that have a positive coefficient. */
    private void emptyLinear(TermSum zero) {
        zero.terms().forEach((shape, coefficient) -> {
            if (zero.compartment(shape) >= 0 && signs.isPositive(coefficient)) {
                empty.set(zero.compartment(shape));
            }
        });
    }

    /** Supposes that a term is positive, and looks for a product that is then positive but must be zero. */
    private boolean isNeverPositive(Map.Entry<Ratio, Ratio> term, Stage stage) {
        Ratio shape = term.getKey();
        if (signs.isNonNegative(shape.times(term.getValue()).negate())) {
            return true;
        }
        if (!signs.isNonNegative(shape)) {
            return false;
        }
        Signs supposed = signs.assumingPositive(term.getValue()).assumingPositive(shape);
        // A slack that is zero is at its minimum. Its derivative is then zero, and so is each term of its row.
        for (Term loss : stage.terms()) {
            if (isPositive(loss.multiplier(), supposed)) {
                Row row = region.rowOf(loss.slack());
                if (isPositive(loss.slack(), supposed)
                        || (row != null
                                && row.terms().stream()
                                        .anyMatch(
                                                own -> own.slack().is(1) && isPositive(own.multiplier(), supposed)))) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean isPositive(Expression value, Signs supposed) {
        return supposed.isPositive(model.of(value));
    }
}
