package org.tbdynamics.internal.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.tbdynamics.internal.compiler.ir.ExpressionDag;
import org.tbdynamics.internal.compiler.ir.Op;

/** The adjoint of x' = (b max(0, t - 1) - a) (x - c), whose solution is known. */
class AdjointRunTest {
    private static final SegmentedSystem SYSTEM = new SegmentedSystem(
            () -> {
                ExpressionDag graph = new ExpressionDag();
                int since = graph.apply(Op.MAX, graph.constant(0), graph.subtract(graph.time(), graph.constant(1)));
                int rate = graph.subtract(graph.multiply(graph.parameter(1), since), graph.parameter(0));
                return OdeSystem.Nodes.of(graph, new int[] {
                    graph.multiply(rate, graph.subtract(graph.state(0), graph.parameter(2)))
                });
            },
            1,
            new int[] {0, 1, 2});

    private static final StepMonitor UNWATCHED = new StepMonitor() {
        @Override
        public void accepted(double time, double[] state) {}

        @Override
        public RuntimeException explain(Failure failure, double time, double[] state, double stepSize) {
            return new IllegalStateException(failure.toString());
        }
    };

    /** Returns the gradient of x(2.5) + x(3) from x(0) = 1. */
    private static Optional<AdjointRun.Gradient> gradient(int window, double... parameters) {
        Settings settings = new Settings(new Tolerance(1e-10, 1e-12), true, false, Double.POSITIVE_INFINITY, 1000);
        AdjointRun run = new AdjointRun(SYSTEM, parameters, StepLimits.none(0), settings, 0, 3);
        run.window(window);
        double[] times = {2.5, 3};
        Snapshots path = new Snapshots(1, times);
        assertThat(run.run(new double[] {1}, UNWATCHED, path)).isTrue();
        return run.gradient(path, times, new double[][] {{1}, {1}});
    }

    @Test
    void givesTheClosedFormWhateverItMustComputeAgain() {
        double early = Math.exp(0.4 * 1.125 - 0.7 * 2.5);
        double late = Math.exp(0.4 * 2 - 0.7 * 3);
        for (int window : new int[] {1, 2, 7, 1000}) {
            AdjointRun.Gradient gradient = gradient(window, 0.7, 0.4, 0).orElseThrow();
            assertThat(gradient.byStart()[0]).isCloseTo(early + late, within(1e-9));
            assertThat(gradient.byInput())
                    .containsExactly(
                            new double[] {-2.5 * early - 3 * late, 1.125 * early + 2 * late, 2 - early - late},
                            within(1e-8));
        }
    }

    @Test
    void declinesWhereAStateAtRestAllowedUnstableSteps() {
        assertThat(gradient(1000, 500, 0, 1)).isEmpty();
    }
}
