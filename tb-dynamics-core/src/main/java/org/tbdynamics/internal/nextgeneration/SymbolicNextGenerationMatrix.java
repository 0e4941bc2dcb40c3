package org.tbdynamics.internal.nextgeneration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.model.resolved.Formula;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.model.resolved.ResolvedModel;
import org.tbdynamics.internal.model.resolved.TotalDerivative;
import org.tbdynamics.internal.symbolic.SymbolicInverse;

/**
 * F, V and K as expressions, in which an uninfected compartment or a derived quantity stands for its disease-free
 * value. Conditions on the infected are decided as they fall at the model's parameter values. Thread-safe.
 */
public final class SymbolicNextGenerationMatrix {
    private final ResolvedModel structure;
    private final int[] infected;
    private final Set<String> emptyNames;
    private final double[] parameters;
    private final double[] invaded;
    private final Map<String, Expression> decided = new HashMap<>();
    private final Map<String, Expression> zeros = new HashMap<>();
    private final List<Map<Integer, Expression>> newInfections = new ArrayList<>();
    private final List<Map<Integer, Expression>> transfers = new ArrayList<>();
    private final Map<Integer, List<Expression>> residence = new HashMap<>();
    private final SymbolicInverse inverse;

    /**
     * Derives F and V, without the flows that import infection.
     *
     * @param dilution what the growth of the population adds to each diagonal entry of V
     */
    public SymbolicNextGenerationMatrix(
            InfectedSubsystem partition,
            BitSet imports,
            double[] parameters,
            double[] diseaseFree,
            IntFunction<Expression> dilution) {
        this.structure = partition.structure();
        this.infected = partition.infected().stream().toArray();
        this.emptyNames = Set.copyOf(structure.vocabulary().compartments(partition.empty()));
        this.parameters = parameters;
        this.invaded = diseaseFree.clone();
        partition.empty().stream().forEach(i -> invaded[i] = DiseaseFreeFV.FEW);
        emptyNames.forEach(name -> zeros.put(name, Expression.ZERO));
        structure.vocabulary().definitions().forEach((name, definition) -> {
            Expression branch = decide(definition);
            if (!branch.equals(definition)) {
                decided.put(name, branch);
            }
            if (branch.substitute(zeros).simplify().is(0)) {
                zeros.put(name, Expression.ZERO);
            }
        });
        for (int i = 0; i < infected.length; i++) {
            newInfections.add(new TreeMap<>());
            transfers.add(new TreeMap<>());
        }
        for (int i = 0; i < structure.edges().size(); i++) {
            add(structure.edges().get(i), imports.get(i));
        }
        for (int i = 0; i < infected.length; i++) {
            transfers.get(i).merge(i, dilution.apply(i), Expression::plus);
        }
        Stream.concat(newInfections.stream(), transfers.stream()).forEach(row -> {
            row.replaceAll((column, entry) -> entry.simplify());
            row.values().removeIf(entry -> entry.is(0));
        });
        inverse = new SymbolicInverse(transfers);
    }

    /** Returns an entry of F. */
    public Expression newInfections(int row, int column) {
        return newInfections.get(row).getOrDefault(column, Expression.ZERO);
    }

    /** Returns an entry of V. */
    public Expression transfers(int row, int column) {
        return transfers.get(row).getOrDefault(column, Expression.ZERO);
    }

    /** Returns an entry of K. */
    public Expression matrix(int row, int column) {
        List<Expression> terms = new ArrayList<>();
        newInfections.get(row).forEach((infectious, rate) -> terms.add(rate.times(residence(infectious, column))));
        return Expression.of(Operator.SUM, terms).simplify();
    }

    /** Returns an entry of V^-1: the time that someone who enters one compartment goes on to spend in another. */
    synchronized Expression residence(int spentIn, int entered) {
        return residence
                .computeIfAbsent(entered, same -> {
                    List<Expression> unit = new ArrayList<>(Collections.nCopies(infected.length, Expression.ZERO));
                    unit.set(entered, Expression.ONE);
                    return inverse.solve(unit);
                })
                .get(spentIn);
    }

    private void add(ResolvedFlow edge, boolean imported) {
        int from = Arrays.binarySearch(infected, edge.from());
        int to = Arrays.binarySearch(infected, edge.to());
        if ((from < 0 && to < 0) || (imported && !edge.infection())) {
            return;
        }
        for (String name : structure.vocabulary().closure(edge.rate().names())) {
            int compartment = structure.vocabulary().compartment(name);
            int column = Arrays.binarySearch(infected, compartment);
            if (column < 0) {
                continue;
            }
            Expression derivative = derivative(edge.rate(), name);
            if (from >= 0) {
                transfers
                        .get(from)
                        .merge(column, derivative(edge.drained().times(edge.whole()), name), Expression::plus);
            }
            if (to >= 0) {
                (edge.infection() ? newInfections : transfers)
                        .get(to)
                        .merge(column, edge.infection() ? derivative : derivative.negate(), Expression::plus);
            }
        }
    }

    private Expression derivative(Expression rate, String compartment) {
        return decide(TotalDerivative.of(structure, rate, compartment)).substitute(zeros);
    }

    private Expression decide(Expression expression) {
        return expression.fold((node, operands) -> {
            if (node.operator() == Operator.NAME) {
                return decided.getOrDefault(node.name(), node);
            }
            Expression rebuilt = operands.equals(node.operands()) ? node : Expression.of(node.operator(), operands);
            boolean onInfected = node.operator().isCondition()
                    && !Collections.disjoint(structure.vocabulary().closure(node.names()), emptyNames);
            return onInfected ? Expression.of(Formula.of(structure, node).evaluate(parameters, 0, invaded)) : rebuilt;
        });
    }
}
