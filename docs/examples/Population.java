import static org.tbdynamics.model.Incidence.standard;

import org.tbdynamics.model.ContactMatrix;
import org.tbdynamics.model.Demography;
import org.tbdynamics.model.Model;
import org.tbdynamics.model.Split;
import org.tbdynamics.model.Strata;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.simulation.Trajectory;

/** TB in a town whose population grows and ages. The numbers are made up. */
public class Population {
    public static void main(String[] arguments) {
        Demography town = Demography.of("Town", new double[] {0, 5, 10, 15}, new double[] {2000, 2005, 2010},
            new double[][] {{5000, 4600, 4200, 30000}, {5200, 4900, 4600, 33000}, {4800, 5100, 4900, 36000}},
            new double[][] {{0.01, 0.001, 0.001, 0.012}, {0.007, 0.001, 0.001, 0.011}}, new double[] {1080, 990});
        ContactMatrix survey = ContactMatrix.of(new double[][] {{2, 2, 6}, {1, 8, 6}, {0.5, 1, 10}}, 0, 5, 15);

        Model model = Model.builder("TB").compartments("S", "L", "I")
            .parameter("beta", 0.8).parameter("k", 0.002).parameter("r", 0.8).parameter("d", 0.1)
            .inflow("S", "1").named("births").mortality("0")    // the tables give both rates
            .infection("S", Split.of("I", "0.08").rest("L"), standard("beta", "I"))
            .transition("L", "I", "k").transition("I", "L", "r").outflow("I", "d").named("tb")
            .initial("S", 0.7).initial("L", 0.298).initial("I", 0.002)    // proportions in each band
            .build()
            .stratify(Strata.byAge(0, 15).demography(town.from(2002))
                .mixing(survey.regrouped(town, 2005, 0, 15)).reciprocal());

        Trajectory run = Simulation.of(model).from(2002).until(2010).run();
        System.out.printf("children in 2008: %.0f; the tables have %.0f%n",
            run.value("N_0_14", 2008), town.population(2008, 0, 15)[0]);
        System.out.printf("%.0f births, %.0f TB deaths, %.0f other deaths, %.0f net migrants%n", run.total("births"),
            run.total("tb"), run.total("mortality"), run.total("immigration") - run.total("emigration"));
        System.out.printf("R0 in 2008: %.2f%n", NextGeneration.of(model.frozenAt(2008)).r0());
    }
}
