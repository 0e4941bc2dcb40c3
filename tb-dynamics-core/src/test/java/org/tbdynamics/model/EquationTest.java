package org.tbdynamics.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.tbdynamics.model.Incidence.force;
import static org.tbdynamics.model.Incidence.standard;
import static org.tbdynamics.testing.Close.assertClose;
import static org.tbdynamics.testing.Refusals.assertRefused;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tbdynamics.equilibrium.Equilibria;
import org.tbdynamics.expression.Expression;
import org.tbdynamics.reproduction.NextGeneration;
import org.tbdynamics.scenario.Scenario;
import org.tbdynamics.simulation.Simulation;
import org.tbdynamics.stochastic.StochasticRun;
import org.tbdynamics.stochastic.StochasticSimulation;
import org.tbdynamics.testing.Serialised;

class EquationTest {
    private static final String VALUES =
            "A=100 mu=0.02 beta=5 k=0.05 d=0.1 r=0.8 p=0.1 q=0.9 sigma=0.3 w=0.01 b=0.004 c=0.001 g=0.5 K=1000";
    private static final String SEIR =
            "S' = A - beta*S*I/N - mu*S; E' = beta*S*I/N - (k+mu)*E; I' = k*E - (mu+d+r)*I; R' = r*I - mu*R";

    /** Reads "X' = rate" and "x = definition". A later line replaces an earlier one, and W is a reservoir. */
    private static Map<String, String> lines(String text) {
        Map<String, String> lines = new LinkedHashMap<>();
        for (String line : text.replace("SEIR", SEIR).split(";", -1)) {
            lines.put(line.substring(0, line.indexOf('=')).trim(), line.substring(line.indexOf('=') + 1));
        }
        return lines;
    }

    private static ModelBuilder declared() {
        ModelBuilder builder = Model.builder("typed");
        for (String value : VALUES.split(" ", -1)) {
            String[] sides = value.split("=", -1);
            builder.parameter(sides[0], Double.parseDouble(sides[1]));
        }
        return builder;
    }

    private static ModelBuilder typed(String text) {
        ModelBuilder builder = declared();
        Map<String, Double> start = Map.of("S", 4000.0, "E", 500.0, "I", 20.0);
        lines(text).forEach((left, right) -> {
            String name = left.replace("'", "");
            if (name.equals(left)) {
                builder.define(name, right);
            } else {
                (name.equals("W") ? builder.reservoir(name) : builder.compartments(name))
                        .equation(name, right)
                        .initial(name, start.getOrDefault(name, 0.0));
            }
        });
        return builder;
    }

    /** Builds a model, and checks that its flows add up to what was typed. */
    private static Model checked(String text) {
        Model model = typed(text).build();
        State state = model.state(
                0.3,
                new SplittableRandom(1)
                        .doubles(model.compartments().size(), 1, 9)
                        .toArray());
        Map<String, Double> net = new HashMap<>();
        for (Flow flow : model.flows()) {
            double rate = state.value(flow.rate());
            flow.to().ifPresent(to -> net.merge(to, rate, Double::sum));
            flow.from()
                    .filter(from -> flow.kind() != Flow.Kind.SHEDDING)
                    .ifPresent(from -> net.merge(from, -rate, Double::sum));
        }
        model.compartments()
                .forEach(name -> assertClose(
                        net.get(name), state.value(Expression.parse(lines(text).get(name + "'"))), 1e-12));
        return model;
    }

    private static List<String> names(Model model, Flow.Kind kind) {
        return model.flows().stream()
                .filter(flow -> flow.kind() == kind)
                .map(Flow::name)
                .distinct()
                .toList();
    }

    private static double r0(Model model) {
        return NextGeneration.of(model).r0();
    }

    @Test
    void typedDecimalsLeaveNoResidueAsAFlow() {
        Model model = Model.builder("fast exchange")
                .compartments("I", "J", "R")
                .parameter("u", 0)
                .equation("I", "1e5 * (J - I)")
                .equation("J", "1e5 * (I - J) - 2 * (0.1 + u) * J")
                .equation("R", "2 * (0.1 + u) * J")
                .initial("I", 1000)
                .build();
        assertThat(model.flows()).extracting(Flow::name).containsExactlyInAnyOrder("I->J", "J->I", "J->R");
        assertClose(Simulation.of(model).until(5).run().value("R", 5), 1000 * (1 - Math.exp(-0.5)), 1e-5);
    }

    @Test
    void equationsGiveTheValuesOfSciPy() {
        ModelBuilder asFlows = declared().compartments("S", "E", "I", "R");
        lines(SEIR).forEach((name, rate) -> asFlows.flow(null, name.substring(0, 1), rate));
        asFlows.initial("S", 4000).initial("E", 500).initial("I", 20);
        for (Model model : List.of(checked(SEIR), asFlows.build(), Serialised.copy(checked(SEIR)))) {
            assertClose(Simulation.of(model).until(50).run().value("I", 50), 72.7651, 1e-6);
            assertClose(r0(model), 3.88199, 1e-6);
            assertClose(Equilibria.of(model).endemic().get(0).value("I"), 58.8161, 1e-6);
            assertThat(model.toString()).endsWith("new infections: beta * S * I / N, from S to E");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ':', quoteCharacter = '"', textBlock = """
            SEIR; S' = L - (l+mu)*S; E' = (1-p)*l*S - x*E; I' = I*(p*beta*S/(R+I+E+S) - mu-d-r) + k*E; \
                l = beta*I/N; L = mu*N + d*I; x = k + mu : S->I|E : beta*(k + p*mu)/(k+mu)/(mu+d+r)
            SEIR; E' = beta*(S + sigma*R)*I/N - (k+mu)*E; R' = r*I - (mu + sigma*beta*I/N)*R \
                : S->E R->E : beta*k/(k+mu)/(mu+d+r)
            SEIR; E' = beta*(S - p*E)*I/N - (k+mu)*E; I' = (k + p*beta*I/N)*E + w*R - (mu+d+r)*I; \
                R' = r*I - (mu+w)*R : S->E E->I : beta*k/(k+mu)/(mu+d+r - r*w/(mu+w))
            SEIR; E' = q*beta*S*I/N - (k+mu)*E; I' = p*beta*S*I/N + k*E - (mu+d+r)*I \
                : S->E S->I : beta*(p + q*k/(k+mu))/(mu+d+r)
            SEIR; I' = k*E - (mu+d+r)*I - g*I/(1+c*I); R' = r*I + g*I/(I*c+1) - mu*R : S->E : beta*k/(k+mu)/(mu+d+r+g)
            SEIR; I' = k*E - (mu+d+r)*I; R' = (1-p)*r*I - mu*R : S->E : beta*k/(k+mu)/(mu+d+r)
            SEIR; I' = k*E - (r/(1-p) + mu)*I : S->E : beta*k/(k+mu)/(mu + r/(1-p))
            SEIR; I' = k*E - (r+mu)/(1-p)*I : S->E : beta*k/(k+mu)*(1-p)/(mu+r)
            SEIR; E' = beta*S*I/N - (k/p + mu)*E; R' = r*I + k*(1-p)/p*E - mu*R : S->E : beta*k/(k/p+mu)/(mu+d+r)
            SEIR; I' = (k*E*(1+c*I) - (mu+d+r)*I*(1+c*I))/(1+c*I) : S->E : beta*k/(k+mu)/(mu+d+r)
            S' = A - g*S*I/(K+I) - mu*S + r*I; I' = g/K*S*I/(1+I/K) - (mu+r)*I : S->I : g*A/mu/K/(mu+r)
            S' = A - b*S*I/(1+c*I^2) - mu*S + r*I; I' = b*S*I/(1+c*I*I) - (mu+r)*I : S->I : b*A/mu/(mu+r)
            S' = A - b*S*I - mu*S + w*(N-S-I); I' = b*S*I - (mu+d+r)*I; N' = A - mu*N - d*I : S->I : b*A/mu/(mu+d+r)
            S' = mu - mu*S - (beta-d)*I*S; E' = beta*I*S - (k+mu)*E + d*I*E; I' = k*E - (r+d+mu)*I + d*I^2 \
                : S->E : beta*k/(k+mu)/(mu+d+r)
            S' = mu - beta*I*S - (mu-d*I)*S; I' = I*(beta*S - r - d - mu + d*I); R' = r*I - (mu-d*I)*R \
                : S->I : beta/(mu+d+r)
            SEIR; I' = k*E - (mu+d+r-w)*I; R' = (r-w)*I - mu*R : S->E : beta*k/(k+mu)/(mu+d+r-w)
            SEIR; S' = mu*(N - p*I) - beta*S*I/N - mu*S; E' = p*mu*I + beta*S*I/N - (k+mu)*E; I' = k*E - (mu+r)*I \
                : S->E : beta*k/((k+mu)*(mu+r) - p*mu*k)
            S' = A - (b - c*I/(K+I))*S*I - mu*S + r*I; I' = b*S*I - c*S*I^2/(K+I) - (mu+r)*I : S->I : b*A/mu/(mu+r)
            SEIR; E' = beta*S*I/N*q/(1+c*I) - (k+mu)*E; I' = (1 - q/(1+c*I))*beta*S*I/N + k*E - (mu+d+r)*I \
                : S->E S->I : beta*(1 - q + q*k/(k+mu))/(mu+d+r)
            SEIR; S' = A - beta*S*I/N - mu*S + r*I*c*I/(1+c*I); R' = r*I/(1+c*I) - mu*R : S->E : beta*k/(k+mu)/(mu+d+r)
            S' = A - b*S*Y - mu*S; I' = b*S*Y - r*I; J' = r*I - g*J; Y = I + J; x = J/Y : S->I : b*A/mu*(1/r + 1/g)
            S' = A - S*(1 - exp(-c*I)) - mu*S; I' = (1 - exp(-c*I))*S - (mu+r)*I : S->I : c*A/mu/(mu+r)
            S' = A - b*S*W/(K+W) - mu*S; I' = b*S*W/(W+K) - (mu+r)*I; W' = g*I - d*W : S->I : b*A*g/(mu*K*d*(mu+r))
            S' = A - b*S*I - c*S*I - mu*S + w*V; V' = c*S*I - (mu+w)*V; I' = b*S*I - (mu+r)*I : S->I : b*A/mu/(mu+r)
            S' = A - b*S*Y - mu*S; I' = b*S*Y - r*I; X' = K - c*X*I - g*X; Y' = c*X*I - g*Y \
                : S->I X->Y : sqrt(b*A/mu/g * c*K/g/r)
            S' = g*N - (mu + (g-mu)*N/K)*S - b*S*I; I' = b*S*I - (mu + (g-mu)*N/K + r)*I : S->I : b*K/(g+r)
            """)
    void infectionsAreInferredHoweverTheyAreFactored(String text, String infections, String r0) {
        Model model = checked(text);
        assertThat(String.join(" ", names(model, Flow.Kind.INFECTION))).isEqualTo(infections);
        assertClose(r0(model), model.initialState().value(r0), 1e-9);
        assertThat(model.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ':', quoteCharacter = '"', textBlock = """
            I' = w*E - (mu+d+r)*I : I' gains w * E, which no equation loses, while E' loses k * E
            I' = 2*k*E - (mu+d+r)*I : I' gains 2 * k * E, which no equation loses, while E' loses k * E
            I' = k*I - (mu+d+r)*I : I' gains k * I, which no equation loses, while E' loses k * E
            I' = (1-p)*k*E - (mu+d+r)*I : so p * k * E leaves the model
            R' = 0.9*r*I - mu*R : I' loses r * I but R' gains 0.9 * r * I
            R' = r*I + k*E - mu*R : R' gains k * E, which I' gains too but E' loses only once
            R' = r*E - mu*R : R' gains r * E, which no equation loses, while I' loses
            E' = g*S*I/N - (k+mu)*E : E' gains g * S * I / N, which no equation loses, while S' loses beta * S * I / N
            E' = beta*S*I - (k+mu)*E : E' gains beta * S * I, which no equation loses, while S' loses beta * S * I / N
            E' = q*beta*S*I/N - (k+mu)*E : S' loses beta * S * I / N but E' gains q * beta * S * I / N
            R' = r*I - mu*R - sigma*beta*R*I/N : R' loses sigma * beta * R * I / N, which no equation gains
            C' = k*E : declare it with counter(
            """)
    void aMisprintIsPointedOutAndFollowed(String misprint, String warning) {
        Model model = checked("SEIR;" + misprint);
        assertThat(model.warnings()).singleElement().asString().contains(warning);
        assertThat(model.toString()).contains("warning: " + model.warnings().get(0));
    }

    @Test
    void r0CountsAnIncidenceAsItIsGained() {
        NextGeneration analysis = NextGeneration.of(checked("SEIR; E' = g*S*I/N - (k+mu)*E"));
        assertClose(analysis.r0(), 0.5 * 0.05 / 0.07 / 0.92, 1e-12);
        assertThat(analysis.warnings()).singleElement().asString().contains("misprint");
    }

    @Test
    void anAmbiguousTermIsAskedAboutAndTheAnswerWorks() {
        String rest = "; I' = b*(S + sigma*V)*I - (mu+r)*I";
        assertRefused(
                typed("S' = A - b*S*I - c*S*V - mu*S; V' = c*S*V - sigma*b*V*I - mu*V" + rest)::build,
                "is c * S * V, from S to V, a new infection?",
                "infection(\"S\", \"V\", force(\"c * V\"))",
                "transition(\"S\", \"V\", \"c * V\")");
        ModelBuilder answered = typed("S' = A - b*S*I - mu*S; V' = -sigma*b*V*I - mu*V" + rest);
        assertThat(names(answered.transition("S", "V", "c * V").build(), Flow.Kind.INFECTION))
                .containsExactly("S->I", "V->I");
        assertRefused(
                typed("S' = A - b*S*(I+T); E' = b*S*(I+T) - k*E - c*E*I; I' = k*E - r*I; T' = r*I + c*E*I - g*T")
                        ::build,
                "c * E * I, from E to T",
                "contact tracing");
    }

    @ParameterizedTest
    @ValueSource(strings = {"g*S*(1 - S/K)", "g*S - g*S^2/K", "g*S*(K - S)/K", "growth", "g*N*(1 - N/K)"})
    void aLogisticInflowWorksAboveItsCapacity(String rate) {
        List<UnaryOperator<ModelBuilder>> ways = List.of(
                builder -> builder.inflow("S", rate),
                builder -> builder.flow(null, "S", rate),
                builder -> builder.equation("S", rate));
        for (UnaryOperator<ModelBuilder> way : ways) {
            Model model = way.apply(declared().compartments("S").define("growth", "g*S*(1 - S/K)"))
                    .initial("S", 4000)
                    .build();
            double exact = 1000 / (1 - 0.75 * Math.exp(-0.5 * 2));
            assertClose(Simulation.of(model).until(2).run().value("S", 2), exact, 1e-7);
            assertThat(model.flows()).hasSize(1);
            assertClose(Simulation.of(model).until(2).run().total("->S", 0, 2), exact - 4000, 1e-7);
            StochasticSimulation random =
                    StochasticSimulation.of(model).until(2).seed(1);
            for (StochasticSimulation method : List.of(random, random.leaping())) {
                StochasticRun run = method.run();
                assertClose(run.finalState().value("S"), exact, 0.05);
                assertThat(run.total("->S", 0, 2)).isEqualTo(run.finalState().value("S") - 4000);
            }
            Model divided = model.stratify(Strata.of("place", "a", "b").shares(0.3, 0.7));
            assertClose(Simulation.of(divided).until(2).run().value("S", 2), exact, 1e-7);
        }
    }

    @Test
    void aLogisticInflowHasTheLawOfItsNetRate() {
        // From 3 with a capacity of 2, one death comes at the rate g * 3 * (3 / 2 - 1), and nothing follows.
        Model model = declared()
                .compartments("S")
                .inflow("S", "g*S*(1 - S/2)")
                .initial("S", 3)
                .build();
        double sum = 0;
        for (int seed = 0; seed < 2000; seed++) {
            sum += StochasticSimulation.of(model)
                    .until(1)
                    .seed(seed)
                    .run()
                    .finalState()
                    .value("S");
        }
        assertClose(sum / 2000, 2 + Math.exp(-0.75), 0.015);

        Model drained = declared()
                .compartments("S", "R")
                .inflow("S", "g*N*(1 - N/K)")
                .initial("S", 1)
                .initial("R", 5000)
                .build();
        assertThatThrownBy(Simulation.of(drained).until(1)::run).hasMessageContaining("flow '->S' takes");
        assertThatThrownBy(StochasticSimulation.of(drained).until(1)::run).hasMessageContaining("which is empty");
    }

    @Test
    void inflowsThatRunAsTypedStayAsTyped() {
        Model model = declared()
                .compartments("S", "I")
                .flow(null, "S", "r*N - g*S*I/N")
                .named("dS")
                .flow(null, "I", "g*S*I/N")
                .initial("S", 100)
                .initial("I", 1)
                .build();
        assertThat(names(model, Flow.Kind.GENERAL)).containsExactly("dS", "->I");
        assertClose(Simulation.of(model).until(1).run().value("N", 1), 101 * Math.exp(0.8), 1e-7);
        assertThatThrownBy(() -> r0(model)).hasMessageContaining("equation(..)");
    }

    @Test
    void peopleWithoutAnEquationAreNotInfectedInSilence() {
        assertRefused(
                typed("S' = mu*K - b*S*I - mu*S; I' = b*I*(S + sigma*(K-S-I)) - (r+mu)*I")::build,
                "infects people who have no equation",
                "K - S - I");
        assertRefused(
                typed("S' = mu - beta*S*I - mu*S; I' = beta*I*(sigma + (1-sigma)*S - sigma*I) - (r+mu)*I")::build,
                "has a transmission rate but drains no compartment");
        Model sis = checked("I' = b*I*(K - I) - r*I");
        assertThat(sis.warnings()).isEmpty();
        assertThat(sis.toString()).contains("R0 needs a compartment in the place of K - I");
        assertThatThrownBy(() -> r0(sis)).hasMessageContaining("the susceptible need an equation");

        Model reduced = typed("I' = beta*(N-I-R)*I/N - (mu+d+r)*I; R' = r*I - mu*R; N' = A - mu*N - d*I")
                .build()
                .withInitial("N", 4020);
        Model whole = checked("S' = A - beta*S*I/N - mu*S; I' = beta*S*I/N - (mu+d+r)*I; R' = r*I - mu*R");
        assertClose(
                Simulation.of(reduced).until(5).run().value("I", 5),
                Simulation.of(whole).until(5).run().value("I", 5),
                1e-6);
    }

    @Test
    void birthsToAdultsOrInProportionToHostsAreNoMisprint() {
        String adults = "C' = g*(S + 0.5*I) - (k+d)*C; S' = k*C - b*S*I - mu*S; I' = b*S*I - r*I";
        String vectors = "H = S + I; S' = A - b*S*Y - mu*S; I' = b*S*Y - (mu+r)*I; X' = 100*H - c*X*I - g*X;"
                + " Y' = c*X*I - g*Y";
        assertThat(checked(adults).warnings()).isEmpty();
        assertThat(checked(vectors).warnings()).isEmpty();
        assertThat(checked("SEIR; S' = A - beta*S*I/N - (mu+w)*S + g*V; V' = c*S - (mu+g)*V")
                        .warnings())
                .singleElement()
                .asString()
                .contains("V' gains c * S");
    }

    @Test
    void aLossThatIsAnothersOwnIsPointedOut() {
        assertThat(checked("SEIR; R' = r*I - mu*I").warnings())
                .containsExactly("R' loses mu * I, which I' loses too and none gains; check for a misprint");
        assertThat(checked("SEIR; S' = A - beta*S*I/N - mu*S - w*R; R' = r*I - (w+mu)*R")
                        .warnings())
                .containsExactly("S' loses w * R, which R' loses too and none gains; check for a misprint");
    }

    @Test
    void thePopulationMayHaveAnEquationOfItsOwn() {
        Model whole = checked(SEIR).withInitial("I", 3000);
        Model reduced = typed(SEIR.substring(0, SEIR.indexOf("R'")) + "N' = A - mu*N - d*I")
                .build()
                .withInitial("N", 7500)
                .withInitial("I", 3000);
        assertThat(reduced.warnings()).isEmpty();
        assertClose(r0(reduced), 3.88199, 1e-6);
        assertClose(Equilibria.of(reduced).endemic().get(0).value("I"), 58.8161, 1e-6);
        assertClose(
                Simulation.of(reduced).until(5).run().value("N", 5),
                Simulation.of(whole).until(5).run().value("N", 5),
                1e-7);
    }

    @Test
    void gompertzGrowthWorksAboveItsCapacity() {
        assertClose(
                Simulation.of(checked("S' = g*S*log(K/S)")).until(2).run().value("S", 2),
                1000 * Math.pow(4, Math.exp(-1)),
                1e-7);
    }

    @Test
    void strataStagesAndCountersActOnTheRecoveredFlows() {
        Model flows = declared()
                .compartments("S", "E", "I", "R")
                .inflow("S", "A")
                .infection("S", "E", standard("beta", "I"))
                .transition("E", "I", "k")
                .transition("I", "R", "r")
                .mortality("mu")
                .outflow("I", "d")
                .counter("C")
                .shedding("I", "C", "r")
                .initial("S", 4000)
                .initial("E", 500)
                .initial("I", 20)
                .build();
        Model equations = typed(SEIR).counter("C").equation("C", "r * I").build();
        UnaryOperator<Model> divide = model -> model.toBuilder()
                .stages("E", 3)
                .build()
                .stratify(Strata.byAge(0, 15).shares(0.3, 0.7).mixing(new double[][] {{2, 1}, {0.5, 1}}));
        assertClose(r0(divide.apply(equations)), r0(divide.apply(flows)), 1e-12);
        assertClose(
                Simulation.of(divide.apply(equations)).until(20).run().value("C", 20),
                Simulation.of(divide.apply(flows)).until(20).run().value("C", 20),
                1e-8);
    }

    @Test
    void strataMixAnIncidenceThatCautionLessensOrThatHasTwoRoutes() {
        String routes = "(b*exp(-c*I)*I + c*J/(1 + g*J))*S";
        Model model = checked("S' = A - " + routes + " - mu*S; I' = " + routes + " - r*I; J' = r*I - d*J");
        Strata places = Strata.of("place", "a", "b").shares(0.5, 0.5).mixing(new double[][] {{3, 1}, {1, 3}});
        assertClose(r0(model.stratify(places)), 2 * 5000 * (0.004 / 0.8 + 0.001 / 0.1), 1e-9);
    }

    @Test
    void aVariantChangesEitherTheEquationsOrTheirFlows() {
        Model model = checked(SEIR);
        double perCase = 5 * 0.05 / 0.07;
        assertClose(r0(model.toBuilder().equation("I", "k*E - (mu+r)*I").build()), perCase / 0.82, 1e-12);
        assertClose(r0(model.toBuilder().removeParameter("d").removeFlow("I->").build()), perCase / 0.82, 1e-12);
        assertClose(
                r0(model.toBuilder().transition("I", "R", "g").replacing("I->R").build()), perCase / 0.62, 1e-12);
        assertClose(
                r0(model.toBuilder()
                        .replaceCompartment("I", "J")
                        .removeFlow("J->R")
                        .build()),
                perCase / 0.12,
                1e-12);
        Model faster = model.toBuilder().transition("I", "R", "g").build();
        assertClose(r0(faster), perCase / 1.42, 1e-12);
        assertClose(r0(faster.toBuilder().removeFlow("I->R#2").build()), perCase / 0.92, 1e-12);
        assertRefused(model.toBuilder().removeFlow("I->").equation("I", "k*E")::build, "'I' became flows");
        assertRefused(model.toBuilder().removeFlow("I->RR")::build, "unknown flow 'I->RR'", "'I->R'");
        assertThat(model.toBuilder().mortality("mu").build().warnings())
                .singleElement()
                .asString()
                .contains("adds mu * S", "counts twice");
    }

    @Test
    void aScenarioLeavesTheFlowsAsTheyWere() {
        Model model = checked("SEIR; I' = k*E - x*I; x = mu + d + r");
        Model changed = Scenario.named("more")
                .ramp(1, 2)
                .set("r", 0.4)
                .scale("beta", 0.5)
                .applyTo(model);
        assertThat(changed.flows().stream().map(Flow::name))
                .containsExactlyElementsOf(
                        model.flows().stream().map(Flow::name).toList());
        assertClose(r0(changed.frozenAt(3)), 2.5 * 0.05 / 0.07 / 0.52, 1e-12);
    }

    @Test
    void anIncidenceTypedAsAFlowIsRefusedWithWhatToWrite() {
        String rest = "SEIR; S' = A - mu*S; E' = -(k+mu)*E";
        assertRefused(
                () -> r0(typed(rest).flow("S", "E", "beta * S * I / N").build()),
                "write infection(\"S\", \"E\", force(\"beta * I / N\")) in place of it");
        assertClose(r0(typed(rest).infection("S", "E", force("beta * I / N")).build()), 3.88199, 1e-6);
    }

    @Test
    void badEquationsAreRefusedByName() {
        assertRefused(typed(SEIR).equation("X", "1")::build, "the equation for 'X'", "unknown compartment");
        assertRefused(typed(SEIR).equation("beta", "1")::build, "the equation for 'beta': it is a parameter");
        assertRefused(typed(SEIR).equation("S", "1")::build, "two equations for 'S'");
        assertRefused(typed(SEIR).compartments("V")::build, "'V' has no equation");
        assertRefused(typed("SEIR; R' = rr*I")::build, "the equation for 'R'", "unknown name 'rr'");
        assertRefused(typed("SEIR; R' = r*(I")::build, "the equation for 'R'");
        assertRefused(typed("SEIR; R' = R == r*I")::build, "right-hand side alone");
        assertRefused(typed("SEIR; R' = r*I - c*C*R").counter("C").equation("C", "k*E")::build, "the counter 'C'");
        assertRefused(typed("SEIR; R' = r*I_stage1").stages("I", 2)::build, "reads 'I_stage1'");
    }

    @Test
    void equationsThatMayBeNegativeAreIntegratedAsTheyStand() {
        Model model = typed("I' = -Y; Y' = I").allowNegative().build();
        assertClose(Simulation.of(model).until(3).run().value("I", 3), 20 * Math.cos(3), 1e-7);
    }
}
