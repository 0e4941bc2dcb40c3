package org.tbdynamics.internal.stability.search;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.tbdynamics.internal.stability.certificate.AffineForm;
import org.tbdynamics.internal.stability.certificate.InvariantRegion;
import org.tbdynamics.internal.stability.certificate.LyapunovFunction;
import org.tbdynamics.internal.util.NumberArrays;

/**
 * Finds the weights of a Volterra (Goh-Volterra) Lyapunov function by linear programming. Each monomial m of the flows,
 * scaled to 1 at the equilibrium, gives a function that is never negative: g(m), or m itself if it vanishes there. The
 * derivative of each part of V is a combination of those, and so is each identity or inequality that may be added to
 * it. The manual's page on global stability derives them.
 */
public final class VolterraSearch {
    /** How much the search may add to the plain Volterra function. Each level includes those before it. */
    public enum Level {
        /** The identity that bounds a saturated incidence. */
        PLAIN,
        /** Inequalities that hold where the region caps a compartment. */
        CAPPED,
        /** A Volterra term for each sum in a denominator, and more identities for it. */
        SUMS
    }

    private static final int MAX_MONOMIALS = 500;

    /** A coefficient of dV/dt this small relative to its parts counts as zero. */
    private static final double ZERO_TOLERANCE = 2e-11;

    /** An upper bound is raised by this factor, so that a solution that only tends to it gets below it. */
    private static final double CAP_MARGIN = 1.001;

    /** An unknown of the linear programme: what it adds to each coefficient, and how to record its solved value. */
    private record Column(Map<PowerProduct, Double> entries, DoubleConsumer use) {}

    private final MonomialExpansion expansion;
    private final double[] equilibrium;
    private final double unit;
    private final List<Column> columns = new ArrayList<>();

    /** The monomials of the columns with their text, apart from 1, whose g is zero. */
    private final Map<PowerProduct, String> inUse = new LinkedHashMap<>();

    private final Map<AffineForm, Double> weights = new LinkedHashMap<>();
    private final List<LyapunovFunction.Term> terms = new ArrayList<>();

    private VolterraSearch(MonomialExpansion expansion, double[] equilibrium) {
        this.expansion = expansion;
        this.equilibrium = equilibrium;
        this.unit = Arrays.stream(equilibrium).max().orElseThrow();
    }

    /**
     * Returns a function for an equilibrium, in the compartments on which some given ones depend.
     *
     * @throws NoLyapunovFunctionException if there is none at this level
     */
    public static LyapunovFunction find(
            MonomialExpansion expansion, double[] equilibrium, BitSet infectious, InvariantRegion region, Level level) {
        return new VolterraSearch(expansion, equilibrium).search(infectious, region, level);
    }

    private LyapunovFunction search(BitSet infectious, InvariantRegion region, Level level) {
        int[] core = core(infectious);
        Arrays.stream(core).forEach(i -> addWeight(AffineForm.of(i)));
        List<AffineForm> sums = monomials().stream()
                .flatMap(m -> m.exponents().keySet().stream())
                .filter(form -> !PowerProduct.isCompartment(form))
                .distinct()
                .toList();
        if (level == Level.SUMS) {
            sums.stream().filter(sum -> sum.coefficients().size() > 1).forEach(this::addWeight);
        }
        List<PowerProduct> present = monomials();
        sums.forEach(sum -> multipliers(sum, level == Level.SUMS ? present : List.of())
                .forEach(multiplier -> addIdentity(sum, multiplier)));
        Arrays.stream(core)
                .filter(i -> level != Level.PLAIN && equilibrium[i] > 0 && Double.isFinite(region.cap(i)))
                .forEach(i -> addCap(i, region.cap(i)));
        List<PowerProduct> monomials = monomials();
        if (monomials.isEmpty()) {
            throw new NoLyapunovFunctionException("the derivative of a Volterra function has no monomials");
        }
        double[][] rows = monomials.stream()
                .map(m -> NumberArrays.map(columns, column -> column.entries.getOrDefault(m, 0.0)))
                .toArray(double[][]::new);
        double[] found = new WeightLinearProgram(rows, core.length).solve();
        if (found == null) {
            throw new NoLyapunovFunctionException(
                    "no positive weights make every term of a Volterra function's derivative at most zero");
        }
        double scale = Arrays.stream(found, 0, core.length).max().orElseThrow();
        Arrays.setAll(found, j -> found[j] / scale);
        IntStream.range(0, found.length)
                .filter(j -> found[j] > 0)
                .forEach(j -> columns.get(j).use.accept(found[j]));
        for (int i = 0; i < rows.length; i++) {
            addTerm(monomials.get(i), rows[i], found);
        }
        return new LyapunovFunction(weights, terms);
    }

    /** Returns the infectious compartments and all that their equations depend on, directly or not. */
    private int[] core(BitSet infectious) {
        BitSet core = (BitSet) infectious.clone();
        Deque<Integer> pending = new ArrayDeque<>(infectious.stream().boxed().toList());
        while (!pending.isEmpty()) {
            expansion.derivative(AffineForm.of(pending.pop())).keySet().stream()
                    .flatMapToInt(PowerProduct::compartments)
                    .filter(i -> !core.get(i))
                    .forEach(i -> {
                        core.set(i);
                        pending.push(i);
                    });
        }
        return core.stream().toArray();
    }

    /** A term t of L' adds t (1 - L* / L) to the derivative of L* g(L / L*), and t to that of L. */
    private void addWeight(AffineForm form) {
        Map<PowerProduct, Double> entries = new LinkedHashMap<>();
        expansion.derivative(form).forEach((monomial, coefficient) -> {
            double flow = coefficient * size(monomial);
            MonomialExpansion.add(entries, monomial, flow);
            if (form.at(equilibrium) > 0) {
                MonomialExpansion.add(entries, monomial.times(PowerProduct.of(form), -1), -flow);
            }
        });
        add(new Column(entries, weight -> weights.put(form, weight)));
    }

    private Set<PowerProduct> multipliers(AffineForm sum, List<PowerProduct> present) {
        Set<PowerProduct> multipliers = new LinkedHashSet<>(List.of(PowerProduct.ONE.times(PowerProduct.of(sum), -1)));
        for (PowerProduct monomial : present) {
            if (monomial.exponents().getOrDefault(sum, 0.0) < 0) {
                multipliers.add(monomial);
                sum.coefficients().keySet().stream()
                        .map(AffineForm::of)
                        .filter(member -> monomial.exponents().getOrDefault(member, 0.0) > 0)
                        .forEach(member -> multipliers.add(monomial.times(PowerProduct.of(member), -1)));
            }
        }
        return multipliers;
    }

    /**
     * Adds an identity, with either sign. For a scaled sum y = a0 + sum of aj zj, the value of
     * g(m y) - a0 g(m) - sum of aj g(m zj) is the same for every monomial m, so its difference from m = 1 is zero.
     */
    private void addIdentity(AffineForm sum, PowerProduct multiplier) {
        for (int sign = -1; sign <= 1; sign += 2) {
            Map<PowerProduct, Double> entries = new LinkedHashMap<>();
            addDifference(entries, sum, multiplier, sign);
            if (!vanishes(multiplier)) {
                addDifference(entries, sum, PowerProduct.ONE, -sign);
            }
            add(new Column(entries, multiple -> {}));
        }
    }

    private void addDifference(Map<PowerProduct, Double> entries, AffineForm sum, PowerProduct multiplier, int sign) {
        double whole = sum.at(equilibrium);
        MonomialExpansion.add(entries, multiplier.times(PowerProduct.of(sum), 1), sign);
        MonomialExpansion.add(entries, multiplier, -sign * sum.constant() / whole);
        sum.coefficients().forEach((i, coefficient) -> {
            PowerProduct member = PowerProduct.of(AffineForm.of(i));
            MonomialExpansion.add(entries, multiplier.times(member, 1), -sign * coefficient * size(member) / whole);
        });
    }

    /**
     * Adds the inequality g(z) &le; g(1 / z) g(Z) / g(1 / Z), which holds for z &le; Z.
     */
    private void addCap(int compartment, double cap) {
        double top = CAP_MARGIN * Math.max(1, cap / equilibrium[compartment]);
        double ratio = (top - 1 - Math.log(top)) / (1 / top - 1 + Math.log(top));
        PowerProduct z = PowerProduct.of(AffineForm.of(compartment));
        add(new Column(
                Map.of(z, -1.0, PowerProduct.ONE.times(z, -1), ratio),
                multiple -> terms.add(new LyapunovFunction.Capped(multiple, compartment, ratio))));
    }

    private void addTerm(PowerProduct monomial, double[] row, double[] multipliers) {
        if (WeightLinearProgram.relativeSum(row, multipliers) < -ZERO_TOLERANCE) {
            double sum = WeightLinearProgram.terms(row, multipliers).sum();
            terms.add(
                    vanishes(monomial)
                            ? new LyapunovFunction.Plain(-sum / size(monomial), monomial.exponents())
                            : new LyapunovFunction.Volterra(-sum, monomial.exponents()));
        }
    }

    /** Ends the search as soon as there are too many monomials, since a large model has tens of thousands. */
    private void add(Column column) {
        columns.add(column);
        for (PowerProduct monomial : column.entries.keySet()) {
            if (!monomial.equals(PowerProduct.ONE)) {
                inUse.computeIfAbsent(monomial, PowerProduct::toString);
            }
        }
        if (inUse.size() > MAX_MONOMIALS) {
            throw new NoLyapunovFunctionException(
                    "the search is limited to " + MAX_MONOMIALS + " monomials, and the model has more");
        }
    }

    /** Returns the monomials in use. They are sorted so that every run is the same. */
    private List<PowerProduct> monomials() {
        return inUse.entrySet().stream()
                .sorted(Comparator.comparingInt((Map.Entry<PowerProduct, String> m) ->
                                m.getKey().exponents().size())
                        .thenComparing(Map.Entry::getValue))
                .map(Map.Entry::getKey)
                .toList();
    }

    private boolean vanishes(PowerProduct monomial) {
        return monomial.exponents().keySet().stream().anyMatch(form -> form.at(equilibrium) == 0);
    }

    /** Returns the value at the equilibrium, with an arbitrary unit for each empty compartment. */
    private double size(PowerProduct monomial) {
        if (monomial.exponents().entrySet().stream()
                .anyMatch(factor -> factor.getKey().at(equilibrium) == 0
                        && (factor.getValue() < 0 || !PowerProduct.isCompartment(factor.getKey())))) {
            throw new NoLyapunovFunctionException("a rate divides by something that is empty at the equilibrium");
        }
        return monomial.at(form -> form.at(equilibrium) == 0 ? unit : form.at(equilibrium));
    }
}
