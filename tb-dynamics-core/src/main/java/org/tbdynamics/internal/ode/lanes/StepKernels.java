package org.tbdynamics.internal.ode.lanes;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.compiler.autodiff.TaylorCoefficients;
import org.tbdynamics.internal.compiler.codegen.LaneProgram;
import org.tbdynamics.internal.compiler.interval.Breakpoints;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.RangeConstraint;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.ode.kernels.GuardKernel;
import org.tbdynamics.internal.util.Lists;

/**
 * The vector code of one Taylor step of a model and some integrals, and the rows that it works on. In the graph, each
 * row is the component of the state with that number. The compartments come first, and then the integrals.
 *
 * <p>An integral is held to the relative tolerance of what each step adds to it, so that a small total late in a run
 * keeps its digits. Thread-safe.
 */
final class StepKernels {
    static final int ORDER = 12;

    /** The absolute tolerance of an integrand, as a fraction of that of a compartment. */
    static final double INTEGRAND_FLOOR = 1e-12;

    /** A series of up to this many operations is compiled in a moment. */
    private static final int SMALL = 30_000;

    /** One of up to this many takes seconds, which only a large ensemble repays. */
    private static final int LARGE = 300_000;

    private static final int LARGE_ENSEMBLE = 200;

    private record Cached(Optional<StepKernels> kernels) {}

    /** The number of compartments. */
    final int size;

    /** The number of compartments and integrals. */
    final int components;

    /** The rows that a step replaces: the components, and one over the error allowed in each compartment. */
    final int[] current;

    /** The rows that replace them. */
    final int[] next;

    /** A time well inside the stretch between two breakpoints, at which switches are read. */
    final int well;

    final int relative;
    final int absolute;

    /** The least value at which a compartment has all its digits. */
    final int least;

    /** The time at the start of the step, which like the next two is kept off the breakpoints. */
    final int startTime;

    final int endTime;
    final int probeTime;
    final int step;

    /** How far into the step {@link #probe} looks. */
    final int elapsed;

    /** The last term but one, as a multiple of the tolerance. */
    final int lastButOne;

    final int last;

    /** The error of the step as a multiple of what is allowed, judged by the derivative at its end. */
    final int error;

    /** This is 0 just if no compartment ends the step below {@link #least}. */
    final int low;

    /** This is 0 just if the last probe or screen found nothing. */
    final int broken;

    /** The row of each parameter that is read, by its index. */
    final Map<Integer, Integer> parameters = new LinkedHashMap<>();

    /** The rows of what the parameters fix. */
    final int[] fixed;

    final Breakpoints breakpoints;
    final boolean autonomous;

    /** Computes what the parameters fix, and the first weights. */
    final LaneProgram setUp;

    /** Computes the series at the current state. */
    final LaneProgram expand;

    /** Sums the series over a step, and judges the result. */
    final LaneProgram advance;

    /** Makes the model's checks at a point within the step. */
    final LaneProgram probe;

    /** Makes the part of the checks that depends on the time alone. If it and the next pass, so would the probe. */
    final LaneProgram screenTime;

    /** Looks whether any compartment's terms are together large enough to empty it within the step. */
    final LaneProgram screenState;

    /** The rows of each component's terms, from the first power on. */
    final int[][] terms;

    private int rows;

    private StepKernels(ResolvedModel structure, Lowering lowering, int[] written, int[] rates) {
        ExpressionDag graph = lowering.graph();
        int[] arguments = SmoothRates.arguments(graph, rates);
        size = structure.size();
        components = rates.length;
        List<RangeConstraint> checks = GuardKernel.of(structure).checks();
        int[] checked = lowering.lower(Lists.map(checks, RangeConstraint::value));
        // A constraint may read a table or a switch that no rate does.
        breakpoints = new Breakpoints(
                graph,
                IntStream.concat(Arrays.stream(written), Arrays.stream(checked)).toArray());
        autonomous = Arrays.stream(rates).noneMatch(graph::onTime);
        rows = components + arguments.length;
        well = rows++;
        relative = rows++;
        absolute = rows++;
        least = rows++;
        startTime = rows++;
        endTime = rows++;
        probeTime = rows++;
        step = rows++;
        elapsed = rows++;
        lastButOne = rows++;
        last = rows++;
        error = rows++;
        low = rows++;
        broken = rows++;
        current = IntStream.concat(IntStream.range(0, components), Arrays.stream(take(size)))
                .toArray();
        next = take(current.length);
        terms = new int[well][];
        Arrays.setAll(terms, i -> take(ORDER));

        Formulas formulas = new Formulas(graph, rates, arguments);
        Margins margins = new Margins(graph, checks, checked);
        List<Map<Integer, Integer>> programs = List.of(
                formulas.expansion(),
                formulas.advance(),
                formulas.probe(margins),
                formulas.screenTime(margins),
                formulas.screenState());
        Map<Integer, Integer> start = formulas.firstWeights();
        Map<Integer, Integer> given = new HashMap<>(Map.of(graph.time(), startTime));
        int[] hoisted = graph.fixedParts(programs.stream()
                        .flatMap(program -> program.values().stream())
                        .mapToInt(node -> node)
                        .toArray())
                .filter(node -> graph.op(node) != Op.CONSTANT)
                .toArray();
        fixed = take(hoisted.length);
        Map<Integer, Integer> read = new HashMap<>();
        graph.reach(hoisted).stream()
                .filter(node -> graph.op(node) == Op.PARAMETER)
                .forEach(node -> {
                    parameters.put(graph.index(node), rows);
                    read.put(node, rows++);
                });
        for (int k = 0; k < hoisted.length; k++) {
            start.put(fixed[k], hoisted[k]);
            given.put(hoisted[k], fixed[k]);
        }
        setUp = compile(graph, start, read, false);
        expand = compile(graph, programs.get(0), given, true);
        advance = compile(graph, programs.get(1), given, true);
        probe = compile(graph, programs.get(2), given, false);
        screenTime = compile(graph, programs.get(3), given, false);
        screenState = compile(graph, programs.get(4), given, false);
    }

    /** Returns the kernels, unless the model is too large for so many runs, or it or an integrand has no series. */
    static Optional<StepKernels> of(ResolvedModel structure, List<Expression> integrands, int runs) {
        int limit = runs < LARGE_ENSEMBLE ? SMALL : LARGE;
        return structure
                .derived(
                        Cached.class,
                        List.of(integrands, limit),
                        same -> new Cached(compile(structure, integrands, limit)))
                .kernels();
    }

    int rows() {
        return Stream.of(setUp, expand, advance, probe, screenTime, screenState)
                .mapToInt(LaneProgram::rows)
                .max()
                .orElseThrow();
    }

    private static Optional<StepKernels> compile(ResolvedModel structure, List<Expression> integrands, int limit) {
        Lowering lowering = new Lowering(structure);
        ExpressionDag graph = lowering.graph();
        int[] written = IntStream.concat(
                        Arrays.stream(lowering.equations()),
                        Arrays.stream(lowering.lower(Lists.map(integrands, structure::require))))
                .toArray();
        int[] rates = SmoothRates.withoutPowers(graph, written);
        GuardKernel guards = GuardKernel.of(structure);
        boolean switches = guards.program().outputs() > guards.checks().size();
        return !switches && SmoothRates.operations(graph, rates, ORDER) <= limit && SmoothRates.haveSeries(graph, rates)
                ? Optional.of(new StepKernels(structure, lowering, written, rates))
                : Optional.empty();
    }

    private LaneProgram compile(
            ExpressionDag graph, Map<Integer, Integer> nodeOfRow, Map<Integer, Integer> given, boolean chained) {
        int[] outputs = nodeOfRow.values().stream().mapToInt(node -> node).toArray();
        int[] targets = nodeOfRow.keySet().stream().mapToInt(row -> row).toArray();
        IntUnaryOperator inputs = node -> graph.op(node) == Op.STATE ? graph.index(node) : given.getOrDefault(node, -1);
        return chained
                ? LaneProgram.chained(graph, outputs, inputs, targets, rows)
                : LaneProgram.exact(graph, outputs, inputs, targets, rows);
    }

    private int[] take(int count) {
        rows += count;
        return IntStream.range(rows - count, rows).toArray();
    }

    /** Writes each program, as the node that each of its rows is to hold. */
    private final class Formulas {
        /** How far the argument of a function of the state may move in a step. */
        private static final double MAX_SWING = 4;

        private final ExpressionDag graph;

        /** The series of the components, and then of the integrals of the arguments. */
        private final int[] series;

        Formulas(ExpressionDag graph, int[] rates, int[] arguments) {
            this.graph = graph;
            this.series = TaylorCoefficients.of(
                    graph,
                    IntStream.concat(Arrays.stream(rates), Arrays.stream(arguments))
                            .toArray(),
                    ORDER);
        }

        Map<Integer, Integer> firstWeights() {
            Map<Integer, Integer> outputs = new LinkedHashMap<>();
            for (int i = 0; i < size; i++) {
                outputs.put(current[components + i], weight(row(i)));
            }
            return outputs;
        }

        /** Beside its integrand, an integral's last term is of the power before the last. */
        Map<Integer, Integer> expansion() {
            Map<Integer, Integer> outputs = new LinkedHashMap<>();
            for (int power = 1; power <= ORDER; power++) {
                for (int i = 0; i < terms.length; i++) {
                    outputs.put(terms[i][power - 1], coefficient(i, power));
                }
            }
            outputs.put(
                    lastButOne,
                    sum(
                            components,
                            i -> i < size
                                    ? graph.multiply(abs(coefficient(i, ORDER - 1)), row(current[components + i]))
                                    : graph.divide(abs(coefficient(i, ORDER)), allowedIn(coefficient(i, 1)))));
            outputs.put(last, sum(size, i -> graph.multiply(abs(coefficient(i, ORDER)), row(current[components + i]))));
            return outputs;
        }

        Map<Integer, Integer> advance() {
            Map<Integer, Integer> outputs = new LinkedHashMap<>();
            int h = row(step);
            int[] mean = new int[components];
            int[] slopes = new int[components];
            int[] ends = new int[components];
            int[] weights = new int[size];
            for (int i = 0; i < components; i++) {
                mean[i] = horner(i, h, power -> 1);
                slopes[i] = horner(i, h, power -> power);
                ends[i] = graph.add(row(i), graph.multiply(mean[i], h));
                outputs.put(next[i], ends[i]);
                if (i < size) {
                    weights[i] = weight(ends[i]);
                    outputs.put(next[components + i], weights[i]);
                }
            }
            int[] rates = at(Arrays.copyOf(series, components), ends, endTime);
            IntUnaryOperator defect = i -> abs(graph.subtract(rates[i], slopes[i]));
            int ofCompartments = graph.multiply(h, sum(size, i -> graph.multiply(defect.applyAsInt(i), weights[i])));
            int ofIntegrals =
                    sum(components - size, j -> graph.divide(defect.applyAsInt(size + j), allowedIn(mean[size + j])));
            int ratio = graph.multiply(graph.constant(1.0 / (ORDER + 1)), graph.add(ofCompartments, ofIntegrals));
            for (int i = components; i < terms.length; i++) {
                int swing = bound(i, 2, power -> power);
                ratio = graph.apply(Op.MAX, ratio, graph.multiply(graph.constant(1 / MAX_SWING), swing));
            }
            outputs.put(error, ratio);
            // The difference is taken twice, which is cheaper than to store it.
            IntUnaryOperator below =
                    i -> graph.subtract(abs(graph.subtract(row(least), ends[i])), graph.subtract(ends[i], row(least)));
            outputs.put(low, sum(size, below));
            return outputs;
        }

        Map<Integer, Integer> probe(Margins margins) {
            int[] state = new int[size];
            Arrays.setAll(state, i -> graph.add(row(i), graph.multiply(horner(i, row(elapsed), k -> 1), row(elapsed))));
            return broken(IntStream.concat(Arrays.stream(state), Arrays.stream(at(margins.exact(), state, probeTime))));
        }

        Map<Integer, Integer> screenTime(Margins margins) {
            return broken(Arrays.stream(at(margins.sufficient(), new int[0], probeTime)));
        }

        Map<Integer, Integer> screenState() {
            return broken(IntStream.range(0, size).map(i -> graph.subtract(row(i), bound(i, 1, power -> 1))));
        }

        private Map<Integer, Integer> broken(IntStream margins) {
            return Map.of(
                    broken,
                    graph.sum(margins.distinct().mapToObj(this::shortfall).toList()));
        }

        /** Sums the sizes of a series' terms from some power on, each times a factor, with that power counted as 1. */
        private int bound(int component, int lowest, IntUnaryOperator factor) {
            int bound = graph.constant(0);
            for (int power = ORDER; power >= lowest; power--) {
                int term = graph.multiply(graph.constant(factor.applyAsInt(power)), abs(term(component, power)));
                bound = graph.multiply(graph.add(bound, term), row(step));
            }
            return bound;
        }

        private int horner(int component, int h, IntUnaryOperator factor) {
            int sum = graph.constant(0);
            for (int power = ORDER; power > 0; power--) {
                int term = graph.multiply(graph.constant(factor.applyAsInt(power)), term(component, power));
                sum = graph.add(graph.multiply(sum, h), term);
            }
            return sum;
        }

        /** Rebuilds some nodes at another state, and at the time in a row. */
        private int[] at(int[] nodes, int[] state, int time) {
            return graph.substitute(nodes, node -> switch (graph.op(node)) {
                case STATE -> graph.index(node) < size ? state[graph.index(node)] : node;
                case TIME -> row(time);
                default -> -1;
            });
        }

        private int coefficient(int component, int power) {
            return series[(power - 1) * terms.length + component];
        }

        private int term(int component, int power) {
            return row(terms[component][power - 1]);
        }

        private int weight(int value) {
            return graph.divide(graph.constant(1), graph.add(row(absolute), graph.multiply(row(relative), abs(value))));
        }

        private int allowedIn(int integrand) {
            return graph.add(
                    graph.multiply(graph.constant(INTEGRAND_FLOOR), row(absolute)),
                    graph.multiply(row(relative), abs(integrand)));
        }

        /** This is 0 just for a margin that is finite and not negative, so one sum judges many without a branch. */
        private int shortfall(int margin) {
            return graph.subtract(abs(margin), margin);
        }

        private int sum(int count, IntUnaryOperator term) {
            int sum = graph.constant(0);
            for (int i = 0; i < count; i++) {
                sum = graph.add(sum, term.applyAsInt(i));
            }
            return sum;
        }

        private int abs(int node) {
            return graph.apply(Op.ABS, node);
        }

        private int row(int number) {
            return graph.state(number);
        }
    }
}
