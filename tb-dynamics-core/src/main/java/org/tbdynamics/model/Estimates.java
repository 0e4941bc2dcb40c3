package org.tbdynamics.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tbdynamics.TbDynamicsException;
import org.tbdynamics.internal.util.Lists;
import org.tbdynamics.internal.util.text.Numbers;
import org.tbdynamics.internal.util.text.TextTable;

/** Best estimates with their low and high bounds, all at the same times. */
public record Estimates(TimeSeries best, TimeSeries low, TimeSeries high) {
    /**
     * Checks that the times agree, and that each estimate lies within its bounds.
     *
     * @throws TbDynamicsException if either check fails
     */
    public Estimates {
        if (!Arrays.equals(best.times(), low.times()) || !Arrays.equals(best.times(), high.times())) {
            throw new TbDynamicsException("estimates and their bounds must be at the same times");
        }
        double[] middle = best.values();
        double[] lows = low.values();
        double[] highs = high.values();
        for (int i = 0; i < middle.length; i++) {
            if (middle[i] < lows[i] || middle[i] > highs[i]) {
                throw new TbDynamicsException("at time " + Numbers.exact(best.times()[i]) + " the estimate "
                        + Numbers.exact(middle[i]) + " is outside its bounds, " + Numbers.exact(lows[i]) + " to "
                        + Numbers.exact(highs[i]));
            }
        }
    }

    @Override
    public String toString() {
        List<double[]> columns = List.of(best.values(), low.values(), high.values());
        List<List<Object>> points = best.table().rows();
        double[] times = best.times();
        TextTable table = new TextTable().row("time", "best", "low", "high");
        IntStream.range(0, best.size())
                .forEach(i -> table.row(Lists.prepend(
                        best.period().isPresent() ? points.get(i).get(2).toString() : Numbers.exact(times[i]),
                        Lists.map(columns, column -> Numbers.exact(column[i])))));
        return table.toString();
    }
}
