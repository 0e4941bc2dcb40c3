package org.tbdynamics.internal.model.resolved;

import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.internal.util.Exceptions;
import org.tbdynamics.internal.util.Indexing;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Names;

/**
 * The resolved model: names, definitions and flows, without values, and everything that has been compiled from them.
 * Thread-safe.
 */
public final class ResolvedModel {
    /** The name of the time. */
    public static final String TIME = "t";

    /** The name of the total population. */
    public static final String POPULATION = "N";

    /** Up to this size a compartment counts as empty. It is above the size at which R0 evaluates conditions. */
    public static final double EMPTY = 1e-50;

    private static final int MAX_CACHED = 512;

    private final SymbolTable vocabulary;
    private final List<ResolvedFlow> edges;
    private final List<RangeConstraint> checks;
    private final Map<Integer, Expression> initialFormulas;
    private final List<ResolvedJump> jumps;
    private final boolean signed;
    private final ConcurrentHashMap<Object, Object> permanent = new ConcurrentHashMap<>();
    private final ConcurrentHashMap<Object, Object> recent = new ConcurrentHashMap<>();

    /** Puts the parts together. Initial values that are formulas are keyed by compartment. */
    public ResolvedModel(
            SymbolTable vocabulary,
            List<ResolvedFlow> edges,
            List<RangeConstraint> checks,
            Map<Integer, Expression> initial,
            List<ResolvedJump> jumps,
            boolean signed) {
        this.jumps = List.copyOf(jumps);
        this.signed = signed;
        this.vocabulary = vocabulary;
        this.edges = List.copyOf(edges);
        this.checks = List.copyOf(checks);
        this.initialFormulas = Collections.unmodifiableMap(new TreeMap<>(initial));
    }

    /** Returns the names and what they stand for. */
    public SymbolTable vocabulary() {
        return vocabulary;
    }

    /** Throws for an expression that uses an unknown name, and says so if that is a flow's. */
    public Expression require(Expression expression) {
        for (String name : expression.names()) {
            if (!vocabulary.knows(name)
                    && edges.stream().anyMatch(edge -> edge.name().equals(name))) {
                throw new TbDynamicsException("'" + name
                        + "' is a flow, which an expression cannot name; ask for its total, or write its rate, "
                        + "which select().rate(..) gives");
            }
        }
        return vocabulary.require(expression);
    }

    /** Returns the compartments in the order of the state. */
    public List<String> compartments() {
        return vocabulary.compartments();
    }

    /** Returns the number of compartments. */
    public int size() {
        return vocabulary.compartments().size();
    }

    /** Returns the flows. */
    public List<ResolvedFlow> edges() {
        return edges;
    }

    /** Returns the jumps of the state. */
    public List<ResolvedJump> jumps() {
        return jumps;
    }

    /** Returns whether compartments and rates may be negative. */
    public boolean signed() {
        return signed;
    }

    /** Throws for a model whose state jumps, for an analysis that integrates the equations by itself. */
    public void requireNoJumps(String analysis) {
        if (!jumps.isEmpty()) {
            throw Exceptions.notApplicable(
                    analysis + " cannot take a model whose state jumps, as it does at " + jumpNames());
        }
    }

    /** Lists the jumps for a message. */
    String jumpNames() {
        return Names.list(jumps.stream().map(jump -> "'" + jump.name() + "'").toList());
    }

    /** Throws for a model that may hold negative values, for which the named result is not computed. */
    public void requireNonNegative(String result) {
        if (signed) {
            throw Exceptions.notApplicable("a model that allows negative values has no " + result
                    + " here; for one read from SBML, name the infected species, or call nonNegative(); for a"
                    + " paper's equations, use equation(..) without allowNegative()");
        }
    }

    /** Returns what must hold for the model to make sense. */
    public List<RangeConstraint> checks() {
        return checks;
    }

    /** Returns the inflows that may turn negative, as a logistic one does: those with no check of their sign. */
    public BitSet reversibleInflows() {
        Set<Expression> checked =
                Set.copyOf(Lists.map(Lists.filter(checks, RangeConstraint::isOfSign), RangeConstraint::value));
        return Indexing.setOf(
                edges.size(),
                i -> edges.get(i).source() == ResolvedFlow.OUTSIDE
                        && !checked.contains(edges.get(i).whole()));
    }

    /** Returns the initial values that depend on parameters, by compartment. */
    public Map<Integer, Expression> initialFormulas() {
        return initialFormulas;
    }

    /** Returns the compartments whose initial values are formulas in any of some parameters. */
    public List<String> startsThatUse(List<String> parameters) {
        return initialFormulas.entrySet().stream()
                .filter(formula -> !Collections.disjoint(
                        vocabulary.closure(formula.getValue().names()), parameters))
                .map(formula -> compartments().get(formula.getKey()))
                .toList();
    }

    /** Returns the one instance of a class that belongs to this structure, deriving it on first use. */
    public <T> T derived(Class<T> type, Function<ResolvedModel, T> derive) {
        return lookUp(permanent, type, type, derive);
    }

    /** Returns something derived from this structure and a user's choice. Only recent choices are remembered. */
    public <T> T derived(Class<T> type, Object choice, Function<ResolvedModel, T> derive) {
        if (recent.size() > MAX_CACHED) {
            recent.clear();
        }
        return lookUp(recent, List.of(type, choice), type, derive);
    }

    // Derivations nest, which computeIfAbsent forbids. Two threads may both derive, and the first result stays.
    private <T> T lookUp(Map<Object, Object> cache, Object key, Class<T> type, Function<ResolvedModel, T> derive) {
        Object known = cache.get(key);
        if (known == null) {
            T made = derive.apply(this);
            known = Objects.requireNonNullElse(cache.putIfAbsent(key, made), made);
        }
        return type.cast(known);
    }
}
