package org.tbdynamics.internal.stability.check;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.expression.Operator;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.math.function.Interval;
import org.tbdynamics.internal.math.graph.Digraph;
import org.tbdynamics.internal.model.resolved.Lowering;
import org.tbdynamics.internal.model.resolved.ResolvedFlow;
import org.tbdynamics.internal.ode.kernels.PositivityAnalysis;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;
import org.tbdynamics.internal.util.Lists;

/**
 * Which divisors and compartments stay away from zero: for finite times, which positivity needs, and in the limit,
 * which statements about limit sets need. The rates must be Lipschitz and drain no empty compartment, and for the limit
 * the solutions must be bounded. For one thread.
 */
public final class LowerBounds {
    private final RateProperties facts;
    private final ExpressionDag graph;
    private final int[] rates;
    private final PositivityAnalysis divisors;

    /** Finds the divisors of a model. */
    public LowerBounds(RateProperties facts) {
        this.facts = facts;
        Lowering lowering = new Lowering(facts.structure);
        graph = lowering.graph();
        rates = lowering.lower(facts.rates);
        Set<Integer> positive = new HashSet<>();
        List<PositivityAnalysis.Loss> losses = new ArrayList<>();
        for (int i = 0; i < rates.length; i++) {
            Expression rate = facts.rates.get(i);
            ResolvedFlow edge = facts.structure.edges().get(i);
            rate.fold((node, operands) -> node.operator() == Operator.RECIPROCAL
                    && OrthantInterval.of(node.operands().get(0)).low() > 0
                    && positive.add(lowering.lower(node.operands().get(0))));
            if (edge.from() != ResolvedFlow.OUTSIDE) {
                int forward = lowering.lower(without(rate, range -> range.high() <= 0));
                losses.add(new PositivityAnalysis.Loss(edge.from(), edge.to(), rates[i], forward));
            }
            if (edge.to() != ResolvedFlow.OUTSIDE && !RationalFunction.isNonNegative(rate)) {
                int backward = lowering.lower(without(rate, range -> range.low() >= 0));
                losses.add(new PositivityAnalysis.Loss(edge.to(), edge.from(), rates[i], backward));
            }
        }
        divisors = new PositivityAnalysis(graph, rates, losses, positive::contains);
    }

    /** Returns a flow with a divisor that may reach zero in a finite time. */
    public Optional<String> flowWithVanishingDivisor() {
        Set<Integer> doubtful = divisors.mayReachZero();
        return doubtful.isEmpty()
                ? Optional.empty()
                : facts.firstFlow(i -> graph.reach(rates[i]).stream().anyMatch(doubtful::contains));
    }

    /**
     * Returns a flow that may be discontinuous at a limit point of a solution, because a divisor tends to zero.
     *
     * @param occupied compartments that are already known to stay away from zero
     */
    public Optional<String> flowDiscontinuousInTheLimit(BitSet occupied) {
        PositivityAnalysis.Orders orders = inTheLimit(occupied);
        return facts.firstFlow(i -> !orders.isContinuous(rates[i]));
    }

    /**
     * Returns the compartments that end up above a level that does not depend on the start. They are reached
     * from an inflow with a positive lower bound, by flows whose rates per head have one too, and every compartment on
     * the way is left at a bounded rate per head.
     */
    public BitSet fed() {
        return fed(inTheLimit(new BitSet()), steadyInflows(), steadyArcs());
    }

    private PositivityAnalysis.Orders inTheLimit(BitSet occupied) {
        Set<Integer> small = divisors.groups();
        if (small.isEmpty()) {
            return divisors.ordersNearZeroOf(small);
        }
        ComparisonBounds bounds = new ComparisonBounds(facts);
        InvariantRegion region = bounds.region();
        small.removeIf(group -> {
            BitSet members = divisors.members(group);
            return members.intersects(occupied)
                    || (region.minPeople() > 0
                            && region.people().coefficients().keySet().stream().allMatch(members::get))
                    || (members.stream().anyMatch(i -> facts.start[i] > 0) && bounds.conserves(members));
        });
        if (!small.isEmpty()) {
            BitSet inflows = steadyInflows();
            Digraph arcs = steadyArcs();
            for (boolean changed = true; changed; ) {
                BitSet fed = fed(divisors.ordersNearZeroOf(small), inflows, arcs);
                changed = small.removeIf(group -> divisors.members(group).intersects(fed));
            }
        }
        return divisors.ordersNearZeroOf(small);
    }

    private BitSet fed(PositivityAnalysis.Orders orders, BitSet inflows, Digraph arcs) {
        BitSet retaining = new BitSet();
        for (int i = 0; i < facts.names.size(); i++) {
            BitSet alone = new BitSet();
            alone.set(i);
            retaining.set(i, orders.losesInProportion(alone));
        }
        retaining.and(arcs.reach(inflows, retaining::get));
        return retaining;
    }

    private BitSet steadyInflows() {
        BitSet fed = new BitSet();
        for (int i = 0; i < facts.names.size(); i++) {
            Expression whenEmpty = facts.equation(i).substitute(Map.of(facts.names.get(i), Expression.ZERO));
            fed.set(i, OrthantInterval.of(whenEmpty).low() > 0);
        }
        return fed;
    }

    private Digraph steadyArcs() {
        List<int[]> arcs = new ArrayList<>();
        for (int i = 0; i < rates.length; i++) {
            ResolvedFlow edge = facts.structure.edges().get(i);
            if (edge.from() != ResolvedFlow.OUTSIDE && edge.to() != ResolvedFlow.OUTSIDE) {
                Expression derivative = facts.rates.get(i).derivative(facts.names.get(edge.from()));
                if (OrthantInterval.of(derivative).low() > 0) {
                    arcs.add(new int[] {edge.from(), edge.to()});
                }
            }
        }
        return Digraph.ofArcs(facts.names.size(), arcs);
    }

    /** Leaves out the terms of a rate whose sign is always that of the opposite direction. */
    private static Expression without(Expression rate, Predicate<Interval> opposite) {
        List<Expression> terms = rate.operator() == Operator.SUM ? rate.operands() : List.of(rate);
        return Expression.of(Operator.SUM, Lists.filter(terms, term -> !opposite.test(OrthantInterval.of(term))));
    }
}
