package org.tbdynamics.calibration;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.autodiff.DirectionalDerivative;
import org.tbdynamics.internal.compiler.autodiff.Jacobian;
import org.tbdynamics.internal.compiler.codegen.Program;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.model.inputs.Inputs;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.OdeSystem;
import org.tbdynamics.internal.ode.SegmentedSystem;
import org.tbdynamics.internal.structure.Internals;
import org.tbdynamics.internal.util.Lazy;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.NumberArrays;
import org.tbdynamics.model.Model;

/**
 * A model's equations with their derivatives by some inputs, compiled as one system. With n compartments, k inputs and
 * m totals, its state is k + 1 blocks of n, the values first, and then k + 1 blocks of m. Its parameters are the
 * model's and then a scale for each input.
 */
final class SensitivityKernels {
    private static final int MAX_SERIES_SIZE = 200;

    private final ResolvedModel structure;
    private final List<String> inputs;
    private final List<Expression> integrands;
    private final Lazy<OdeSystem> system = new Lazy<>(this::compile);
    private final List<Lazy<Program>> instants;
    private final Lazy<SegmentedSystem> segmented = new Lazy<>(this::compileSegmented);
    private final List<Lazy<Factor>> factors;
    private final boolean exact;

    /** The part of a series that is evaluated at one time, with its gradient by the compartments and the inputs. */
    record Factor(Program value, Jacobian gradient) {}

    private SensitivityKernels(
            ResolvedModel structure, List<String> inputs, List<Expression> integrands, List<Expression> instants) {
        this.structure = structure;
        this.inputs = inputs;
        this.integrands = integrands;
        this.instants = Lists.map(
                instants,
                instant -> new Lazy<>(() -> {
                    Lowering lowering = new Lowering(structure);
                    return Program.compile(
                            lowering.graph(), withTangents(lowering.graph(), new int[] {lowering.lower(instant)}));
                }));
        this.factors = Lists.map(instants, instant -> new Lazy<>(() -> compileFactor(instant)));
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] rates = NumberArrays.concat(lowering.equations(), lowering.lower(integrands));
        int[] conditions = graph.reach(rates).stream()
                .filter(node -> graph.op(node).steps() || graph.op(node) == Op.TABLE)
                .toArray();
        exact = structure.jumps().isEmpty()
                && graph.reach(conditions).stream()
                        .noneMatch(node -> graph.op(node) == Op.STATE
                                || (graph.op(node) == Op.PARAMETER
                                        && inputs.contains(structure
                                                .vocabulary()
                                                .parameters()
                                                .get(graph.index(node)))));
    }

    static SensitivityKernels of(Inputs inputs, List<Observation> series) {
        Model model = inputs.model();
        List<Expression> integrands = series.stream()
                .flatMap(observed -> observed.quantity.integrand(model).stream())
                .toList();
        List<Expression> instants = Lists.map(series, observed -> observed.quantity.instant(model));
        return Internals.structure(model)
                .derived(
                        SensitivityKernels.class,
                        List.of(inputs.names(), integrands, instants),
                        structure -> new SensitivityKernels(structure, inputs.names(), integrands, instants));
    }

    /** Returns whether the state makes no jumps and no input, directly or through the state, moves one in a rate. */
    boolean isExact() {
        return exact;
    }

    OdeSystem system() {
        return system.get();
    }

    /** Returns whether the system has a Taylor series. A large one is not compiled just to find that it has none. */
    boolean hasSeries() {
        return structure.size() * (inputs.size() + 1) <= MAX_SERIES_SIZE && system().hasSeries();
    }

    int totals() {
        return integrands.size();
    }

    /** Returns the part of a series that is evaluated at one time, followed by its derivatives. */
    Program instant(int series) {
        return instants.get(series).get();
    }

    /** Returns the model's equations and the totals, without a copy for each input. */
    SegmentedSystem segmented() {
        return segmented.get();
    }

    Factor factor(int series) {
        return factors.get(series).get();
    }

    private int[] parameters() {
        return inputs.stream().mapToInt(structure.vocabulary()::parameter).toArray();
    }

    private SegmentedSystem compileSegmented() {
        return new SegmentedSystem(
                () -> {
                    Lowering lowering = new Lowering(structure);
                    return OdeSystem.Nodes.of(
                            lowering.graph(), NumberArrays.concat(lowering.equations(), lowering.lower(integrands)));
                },
                structure.size(),
                parameters());
    }

    private Factor compileFactor(Expression instant) {
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] value = {lowering.lower(instant)};
        int[] variables =
                NumberArrays.concat(graph.states(structure.size()), SegmentedSystem.variables(graph, parameters()));
        return new Factor(Program.compile(graph, value), Jacobian.compile(graph, value, variables));
    }

    private OdeSystem compile() {
        return new OdeSystem(
                () -> {
                    Lowering lowering = new Lowering(structure);
                    ExpressionDag graph = lowering.graph();
                    int[] equations = withTangents(graph, lowering.equations());
                    int[] totals = withTangents(graph, lowering.lower(integrands));
                    return OdeSystem.Nodes.of(graph, NumberArrays.concat(equations, totals));
                },
                structure.size() * (inputs.size() + 1));
    }

    private int[] withTangents(ExpressionDag graph, int[] outputs) {
        int size = structure.size();
        IntStream.Builder all = IntStream.builder();
        Arrays.stream(outputs).forEach(all);
        for (int input = 0; input < inputs.size(); input++) {
            int parameter = structure.vocabulary().parameter(inputs.get(input));
            int[] variables = Arrays.copyOf(graph.states(size), parameter < 0 ? size : size + 1);
            int[] direction = new int[variables.length];
            for (int i = 0; i < size; i++) {
                direction[i] = graph.state((input + 1) * size + i);
            }
            if (parameter >= 0) {
                variables[size] = graph.parameter(parameter);
                direction[size] =
                        graph.parameter(structure.vocabulary().parameters().size() + input);
            }
            Arrays.stream(DirectionalDerivative.of(graph, outputs, variables, direction))
                    .forEach(all);
        }
        return all.build().toArray();
    }
}
