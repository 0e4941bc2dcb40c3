package org.tbdynamics.stochastic;

import java.util.List;
import java.util.Map;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.Require;
import org.tbdynamics.internal.util.text.Names;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.model.ResultTable;

/** The extinction probability of an introduction, according to the branching process. Immutable. */
public final class Fate {
    private final List<String> types;
    private final double[] survival;
    private final Map<String, Long> introduced;
    private final double r0;
    private final List<String> warnings;

    Fate(List<String> types, double[] survival, Map<String, Long> introduced, double r0, List<String> warnings) {
        this.types = types;
        this.survival = survival;
        this.introduced = introduced;
        this.r0 = r0;
        this.warnings = List.copyOf(warnings);
    }

    /** Returns the probability that the whole introduction dies out, in every strain. */
    public double probability() {
        return Math.exp(logProbability());
    }

    /** Returns the probability that infection dies out after one person, or one unit, enters a compartment. */
    public double probability(String compartment) {
        return 1 - survival[Require.indexOf("infected compartment", compartment, types)];
    }

    /** Returns the probability of a major outbreak: one less {@link #probability()}, without the loss of digits. */
    public double outbreakProbability() {
        return 0.0 - Math.expm1(logProbability());
    }

    /** Returns the basic reproduction number. */
    public double r0() {
        return r0;
    }

    /** Returns the warnings of R0, and one if the flows are far from linear for a single person. */
    public List<String> warnings() {
        return warnings;
    }

    /** Returns a row for each infected compartment, with the number introduced and the probability for one. */
    public ResultTable table() {
        return new ResultTable(
                List.of("compartment", "introduced", "probability"),
                Lists.map(types, name -> List.<Object>of(name, introduced.getOrDefault(name, 0L), probability(name))));
    }

    @Override
    public String toString() {
        return "dies out with probability " + Numbers.brief(probability()) + " (R0 = " + Numbers.brief(r0) + ")\n"
                + table()
                + Names.warnings(warnings);
    }

    private double logProbability() {
        double sum = 0;
        for (int type = 0; type < survival.length; type++) {
            long count = introduced.getOrDefault(types.get(type), 0L);
            sum += count == 0 ? 0 : count * Math.log1p(-survival[type]);
        }
        return sum;
    }
}
