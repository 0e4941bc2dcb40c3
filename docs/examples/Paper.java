import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.tbdynamics.control.OptimalControl;
import org.tbdynamics.control.Strategies;
import org.tbdynamics.control.StrategyTable;
import org.tbdynamics.equilibrium.Continuation;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.io.plot.Plot;
import org.tbdynamics.io.report.HtmlReport;
import org.tbdynamics.model.Model;
import org.tbdynamics.scenario.Allocation;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;
import org.tbdynamics.uncertainty.Ensemble;
import org.tbdynamics.uncertainty.Outcome;
import org.tbdynamics.uncertainty.Prior;
import org.tbdynamics.uncertainty.Sensitivity;

/**
 * From a model's equations to one page with the theorems, figures and tables of a typical paper. Give a file's name to
 * keep the page. The rates and prices are assumed.
 */
public class Paper {
    public static void main(String[] arguments) throws IOException {
        Model model = Model.builder("TB with case finding and preventive treatment").compartments("S", "E", "I", "R")
            .parameter("A", 1400).parameter("mu", 0.014).parameter("beta", 1e-4).parameter("p", 0.1)
            .parameter("k", 0.003).parameter("r", 0.8).parameter("d", 0.1).parameter("u", 0).parameter("v", 0)
            .equation("S", "A - beta * S * I - mu * S")
            .equation("E", "(1 - p) * beta * S * I - (k + v + mu) * E")
            .equation("I", "p * beta * S * I + k * E - (r + u + d + mu) * I")
            .equation("R", "(r + u) * I + v * E - mu * R")
            .initial("S", 45_000).initial("E", 40_000).initial("I", 250).initial("R", 13_000)
            .build();

        List<Trajectory> runs = Stream.of(20_000, 30_000, 45_000, 60_000)
            .map(people -> Simulation.of(model.withInitial("S", people)).until(400).run())
            .toList();
        Outcome cases = Outcome.totalInto("I", 0, 20).named("cases in 20 years");
        Ensemble grid = Sensitivity.of(model).vary("beta", Prior.uniform(1e-5, 1.2e-4))
            .vary("r", Prior.uniform(0.6, 2)).grid(20).run(cases, Outcome.r0());
        Sensitivity study = Sensitivity.of(model).varyAround(0.2, "beta", "p", "k", "r", "d", "mu").samples(200);

        OptimalControl problem = OptimalControl.of(model).until(20).control("u", 0, 1).control("v", 0, 0.1)
            .weight("B1", 100).weight("B2", 20_000).minimize("I + B1 * u^2 + B2 * v^2");
        StrategyTable strategies = Strategies.of(problem).cost("1000 * u * I + 100 * v * E").run();

        Model funded = model.toBuilder().parameter("find", 0).parameter("prevent", 0)
            .equation("E", "(1 - p) * beta * S * I - (k + cleared + mu) * E")
            .equation("I", "p * beta * S * I + k * E - (r + found + d + mu) * I")
            .equation("R", "(r + found) * I + cleared * E - mu * R")
            .define("found", "1 - exp(-find / 60)").define("cleared", "0.1 * (1 - exp(-prevent / 120))")
            .build();
        Allocation budget = Allocation.of(funded).spend("find", 0, 200).spend("prevent", 0, 200).minimize(cases);

        Path page = arguments.length > 0 ? Path.of(arguments[0]) : Files.createTempFile("paper", ".html");
        HtmlReport.of(model).until(200)
            .section("Thresholds")
            .add("The infectious at equilibrium, against R0.",
                Plot.againstR0(Continuation.of(model).along("beta", 1e-5, 1.2e-4).run(), "I"))
            .add("Runs from four starts.", Plot.phasePortrait("S", "I", runs, Equilibria.of(model).all()))
            .add("Cases by transmission and recovery.", Plot.contours("beta", "r", grid, cases))
            .add("What R0 depends on.", study.prcc(Outcome.r0()))
            .section("Optimal control")
            .add("Pontryagin's conditions.", problem.conditions())
            .add("Both controls together.", strategies.policy("u + v").orElseThrow())
            .add("The strategies compared.", strategies)
            .section("Dividing a budget")
            .add("The best mix at each budget.", budget.runOver(0, 25, 50, 100, 200))
            .write(page);
        if (arguments.length == 0) {
            Files.delete(page);
        }
    }
}
