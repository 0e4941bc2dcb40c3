package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.List;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.math.linear.CsrMatrix;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.SymbolTable;
import org.tbdynamics.internal.ode.SegmentedSystem;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;

/** The derivatives of a model's own initial state by some inputs: through its formulas, and as initial values. */
final class InitialDerivatives {
    /** The derivatives of all formulas by the inputs. */
    private record Formulas(Jacobian jacobian) {}

    /** A row for each input. */
    private final CsrMatrix matrix;

    InitialDerivatives(Model model, List<String> inputs) {
        ResolvedModel structure = Internals.structure(model);
        double[] start = Internals.start(model);
        CsrMatrix.Builder byFormula = new CsrMatrix.Builder(start.length, inputs.size());
        Jacobian formulas =
                structure.derived(Formulas.class, inputs, same -> new Formulas(compile(same, inputs))).jacobian;
        CsrMatrix all = formulas.expand(
                formulas.program().bind(Internals.parameters(model)).evaluate(0, start), inputs.size());
        for (int i = 0; i < start.length; i++) {
            if (all.start(i) < all.start(i + 1)
                    && Internals.initialFormula(model, i).isPresent()) {
                byFormula.addRow(all, i, 1);
            }
            byFormula.endRow();
        }
        CsrMatrix byParameter = byFormula.build().transpose();
        SymbolTable vocabulary = structure.vocabulary();
        CsrMatrix.Builder rows = new CsrMatrix.Builder(inputs.size(), start.length);
        for (int input = 0; input < inputs.size(); input++) {
            String name = inputs.get(input);
            if (vocabulary.hasMembers(name)) {
                double[] fractions = Internals.start(model.withInitial(name, 1));
                vocabulary.members(name).stream()
                        .mapToInt(vocabulary::compartment)
                        .forEach(i -> rows.add(i, fractions[i]));
            } else {
                rows.addRow(byParameter, input, 1);
            }
            rows.endRow();
        }
        matrix = rows.build();
    }

    /** Returns the derivative of the initial state by an input. */
    double[] by(int input) {
        return matrix.denseRow(input);
    }

    /** Returns the derivative by each input of a function of the initial state, given that by the state. */
    double[] pullBack(double[] byState) {
        return NumberArrays.tabulate(matrix.rows(), input -> matrix.dot(input, byState));
    }

    private static Jacobian compile(ResolvedModel structure, List<String> inputs) {
        Lowering lowering = new Lowering(structure);
        int[] values = new int[structure.size()];
        Arrays.fill(values, lowering.graph().constant(0));
        structure.initialFormulas().forEach((compartment, formula) -> values[compartment] = lowering.lower(formula));
        int[] parameters =
                inputs.stream().mapToInt(structure.vocabulary()::parameter).toArray();
        return Jacobian.compile(lowering.graph(), values, SegmentedSystem.variables(lowering.graph(), parameters));
    }
}
