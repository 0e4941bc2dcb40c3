package org.tbdynamics.stability;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.stability.proof.MathText;
import org.tbdynamics.internal.stability.proof.Proof;
import org.tbdynamics.internal.stability.proof.Step;
import org.tbdynamics.internal.util.Lists;

/** The hypotheses of a standard theorem, which were checked in floating point. */
record ListedProof(List<Hypothesis> hypotheses, List<Expression> region) implements Proof {
    @Override
    public Arithmetic arithmetic() {
        return Arithmetic.FLOATING_POINT;
    }

    @Override
    public void check(BiConsumer<String, Boolean> report) {
        hypotheses.forEach(hypothesis -> report.accept(hypothesis.statement(), hypothesis.holds()));
    }

    @Override
    public List<Step> steps() {
        List<Step> steps = new ArrayList<>(List.of(Step.of(
                "The claim follows from these facts, which were checked in floating point: {}.",
                hypotheses.stream().map(Hypothesis::statement).collect(Collectors.joining("; ")))));
        if (!region.isEmpty()) {
            steps.add(Step.of("The comparison theorem gives the region").show(Lists.map(region, MathText::brief)));
        }
        return steps;
    }
}
