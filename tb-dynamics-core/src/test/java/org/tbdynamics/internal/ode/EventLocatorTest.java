package org.tbdynamics.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.tbdynamics.testing.Close.assertClose;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;

class EventLocatorTest {
    /** x' = y and y' = -x, so that x is sin t from (0, 1). */
    private static final OdeSystem OSCILLATOR = new OdeSystem(
            () -> {
                ExpressionDag graph = new ExpressionDag();
                return OdeSystem.Nodes.of(graph, new int[] {graph.state(1), graph.negate(graph.state(0))});
            },
            2);

    private static final class Silent implements StepMonitor {
        @Override
        public void accepted(double time, double[] state) {}

        @Override
        public RuntimeException explain(Failure failure, double time, double[] state, double stepSize) {
            return new IllegalStateException(failure.name());
        }
    }

    /** Stops when x leaves one side of a level. */
    private record Level(double level, double side) implements SwitchingFunction {
        @Override
        public int size() {
            return 1;
        }

        @Override
        public int[] variables() {
            return new int[] {0};
        }

        @Override
        public void evaluate(double time, double[] state, double[] values) {
            values[0] = side * (state[0] - level);
        }
    }

    private static Integrator integrator(boolean explicit, boolean stiff, DenseOutput path) {
        Settings settings =
                new Settings(new Tolerance(1e-10, 1e-12), explicit, stiff, Double.POSITIVE_INFINITY, 100_000);
        return new Integrator(OSCILLATOR, new double[0], settings, new Silent(), path);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true"})
    void stopsAtEachRootInTurn(boolean explicit, boolean stiff) {
        DenseOutput path = new DenseOutput(2);
        Integrator integrator = integrator(explicit, stiff, path);
        double[] state = {0, 1};
        for (double root : new double[] {Math.PI / 6, 5 * Math.PI / 6, 13 * Math.PI / 6, 8}) {
            state = integrator.run(integrator.time(), 8, state, new Level(0.5, Math.signum(state[0] - 0.5)));
            assertClose(integrator.time(), root, 1e-8);
            assertClose(state[0], Math.sin(root), 1e-8);
        }
        assertClose(path.value(0, 2.6), Math.sin(2.6), 1e-8);
    }

    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true"})
    void leavesARootAtTheStartAndFindsANarrowPeak(boolean explicit, boolean stiff) {
        Integrator fromRoot = integrator(explicit, stiff, null);
        assertThat(fromRoot.run(0, 8, new double[] {0, 1}, new Level(0, 1))[0]).isBetween(-1e-14, 0.0);
        assertClose(fromRoot.time(), Math.PI, 1e-8);

        Integrator toPeak = integrator(explicit, stiff, null);
        toPeak.run(0, 8, new double[] {0, 1}, new Level(0.999, -1));
        assertClose(toPeak.time(), Math.asin(0.999), 1e-7);
    }
}
